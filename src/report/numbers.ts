/** Numbers as the page shows them, the same in every locale. The tables' data is never rounded. */

/** Writes a number. */
export type Format = (value: number) => string;

function formatOf(options: Intl.NumberFormatOptions): Format {
  const { format } = new Intl.NumberFormat('en-US', options);
  return (value) => format(value).replace('-', '−');
}

const digits = (count: number): Intl.NumberFormatOptions => ({
  minimumFractionDigits: count,
  maximumFractionDigits: count,
});

/** Without decimals. */
export const whole = formatOf(digits(0));
/** With one decimal. */
export const tenths = formatOf(digits(1));
/** With three decimals. */
export const thousandths = formatOf(digits(3));
/** A fraction as a percentage. It has two decimals, so that a narrow majority shows. */
export const percent = formatOf({ style: 'percent', ...digits(2) });
/** The same with a sign. */
export const signedPercent = formatOf({ style: 'percent', signDisplay: 'exceptZero', ...digits(2) });
/** A setting such as a tolerance, which may be very small, as a percentage. */
export const exactPercent = formatOf({ style: 'percent', maximumSignificantDigits: 4 });

const significant = formatOf({ maximumSignificantDigits: 4 });

/** A number of any size. */
export const general: Format = (value) => (Math.abs(value) < 1000 ? significant : whole)(value);

/** A number from 0 to 100 that is never rounded to either end, since "none" and "all" are strong words. */
export const outOf100: Format = (value) => {
  if (value > 0 && value < 0.05) return '<0.1';
  return value < 100 && value >= 99.95 ? '>99.9' : tenths(value);
};

/** The values of the flags. */
import { UsageError } from '../errors.js';
import type { FlagName } from './table.js';

/** What a number must be, as a test and in words. */
export interface Kind {
  holds: (value: number) => boolean;
  words: string;
}

/** A whole number from `least` up. */
export const whole = (least: number): Kind => ({
  holds: (value) => Number.isSafeInteger(value) && value >= least,
  words: `a whole number from ${least} to 2^53 - 1`,
});
export const FRACTION: Kind = {
  holds: (value) => value >= 0 && value < 1,
  words: 'a fraction from 0 to below 1 (0.01 means 1%)',
};
export const SHARE: Kind = {
  holds: (value) => value >= 0 && value <= 0.5,
  words: 'a fraction from 0 to 0.5',
};
export const AMOUNT: Kind = {
  holds: (value) => Number.isFinite(value) && value >= 0,
  words: 'a number of at least 0',
};
export const POSITIVE: Kind = {
  holds: (value) => Number.isFinite(value) && value > 0,
  words: 'a number above 0',
};

/** The number in a flag's text. */
export function numberIn(flag: FlagName, text: string, { holds, words }: Kind): number {
  if (text.trim() && holds(Number(text))) return Number(text);
  throw new UsageError(`--${flag} must be ${words}, but is "${text}".`);
}

/** The items between commas. */
export function itemsIn(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

/** Pairs as an object. Throws if a name comes twice, since the first would be lost. */
export function byName<T>(flag: FlagName, pairs: readonly (readonly [string, T])[]): Record<string, T> {
  const twice = pairs.find(([name], place) => pairs.findIndex(([other]) => other === name) < place);
  if (twice) throw new UsageError(`--${flag} names "${twice[0]}" twice. Give it once.`);
  return Object.fromEntries(pairs);
}

/** A command line, split into files and flags. A flag that was not given reads as undefined. */
export class Given {
  constructor(
    readonly files: readonly string[],
    private readonly values: ReadonlyMap<FlagName, readonly string[]>,
  ) {}

  get flags(): FlagName[] {
    return [...this.values.keys()];
  }

  has(flag: FlagName): boolean {
    return this.values.has(flag);
  }

  text(flag: FlagName): string | undefined {
    return this.values.get(flag)?.[0];
  }

  /** One text for each time that the flag was given. */
  texts(flag: FlagName): string[] | undefined {
    return this.values.get(flag)?.slice();
  }

  /** The items of all of those. */
  list(flag: FlagName): string[] | undefined {
    const items = this.texts(flag)?.flatMap(itemsIn);
    if (items?.includes('')) throw new UsageError(`--${flag} has an empty item. Look for a stray comma.`);
    return items;
  }

  number(flag: FlagName, kind: Kind): number | undefined {
    const text = this.text(flag);
    return text === undefined ? undefined : numberIn(flag, text, kind);
  }

  choice<const T extends string>(flag: FlagName, choices: readonly T[]): T | undefined {
    const text = this.text(flag);
    if (text === undefined || choices.includes(text as T)) return text as T | undefined;
    throw new UsageError(`--${flag} must be ${choices.join(' or ')}, but is "${text}".`);
  }

  /** Values of the form NAME=TEXT. */
  named(flag: FlagName, items = this.texts(flag)): Record<string, string> | undefined {
    const pairs = items?.map((item): [string, string] => {
      const [, name, value] = item.match(/^([^=]+)=(.+)$/s) ?? [];
      if (name) return [name, value];
      throw new UsageError(`--${flag} needs a name, "=" and a value, but is "${item}".`);
    });
    return pairs && byName(flag, pairs);
  }

  /** Items of the form NAME=NUMBER. */
  amounts(flag: FlagName, kind: Kind): [name: string, amount: number][] {
    return Object.entries(this.named(flag, this.list(flag)) ?? {}).map(([name, text]) => [
      name,
      numberIn(flag, text, kind),
    ]);
  }
}

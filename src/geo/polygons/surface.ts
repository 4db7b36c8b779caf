/** The plane and the Earth, as the scale of each at every latitude. */

/** How many units of length one unit of x and one of y cover. Both depend on y alone. */
export interface Surface {
  alongX(y: number): number;
  alongY(y: number): number;
  /** The longest step in y over which Simpson's rule is good to eleven digits. */
  readonly longestStep: number;
}

const RADIANS = Math.PI / 180;
// The WGS 84 ellipsoid. That of NAD 83 differs by a tenth of a millimetre.
const EQUATOR_DEGREE = 6378137 * RADIANS;
const SQUARED_ECCENTRICITY = 0.0066943799901413165;

/** 1/21!, 1/19!, and so on to 1/1!. */
const SINE_TERMS = [1];
for (let even = 2; even <= 20; even += 2) SINE_TERMS.unshift(SINE_TERMS[0] / (even * (even + 1)));

/** The cosine of an angle in degrees, from `+ - * /` alone, so that every runtime gives the same bits. */
export function cosine(degrees: number): number {
  const angle = Math.abs(degrees) <= 180 ? Math.abs(degrees) : Math.abs(degrees - wholeTurns(degrees));
  // The series is that of the complement's sine, which keeps its digits near the poles.
  const rest = (90 - angle) * RADIANS;
  const square = rest * rest;
  let series = 0;
  for (let term = 0; term < SINE_TERMS.length; term++) series = SINE_TERMS[term] - series * square;
  return rest * series;
}

/** The sine of an angle in degrees. */
export function sine(degrees: number): number {
  return cosine(90 - degrees);
}

/** The multiple of 360 nearest to an angle. */
export function wholeTurns(degrees: number): number {
  return 360 * Math.round(degrees / 360);
}

/** Projected coordinates, in their own units. */
export const PLANE: Surface = { alongX: () => 1, alongY: () => 1, longestStep: Infinity };

/** Longitude and latitude, in metres. */
export const EARTH: Surface = {
  alongX: (latitude) => degreeEast(cosine(latitude)),
  alongY: (latitude) => degreeNorth(cosine(latitude)),
  longestStep: 0.25,
};

/** The metres in a degree of longitude. `parallel` is the cosine of the latitude. */
function degreeEast(parallel: number): number {
  return (EQUATOR_DEGREE * parallel) / Math.sqrt(1 - SQUARED_ECCENTRICITY * (1 - parallel * parallel));
}

/** The same for a degree of latitude. */
function degreeNorth(parallel: number): number {
  const bulge = 1 - SQUARED_ECCENTRICITY * (1 - parallel * parallel);
  return (EQUATOR_DEGREE * (1 - SQUARED_ECCENTRICITY)) / (bulge * Math.sqrt(bulge));
}

/** The area that a unit square of the coordinates covers at height `y`. */
export function densityOn(surface: Surface, y: number): number {
  if (surface === PLANE) return 1;
  const parallel = cosine(y);
  return degreeEast(parallel) * degreeNorth(parallel);
}

/** The length of a line that starts at height `y` and is straight in the coordinates. */
export function lengthOn(surface: Surface, y: number, width: number, height: number): number {
  if (surface === PLANE) return Math.sqrt(width * width + height * height);
  const steps = stepsOver(surface, height);
  let sum = 0;
  for (let place = 0; place <= 2 * steps; place++) {
    const parallel = cosine(y + (height * place) / (2 * steps));
    const east = width * degreeEast(parallel);
    const north = height * degreeNorth(parallel);
    sum += simpsonWeight(place, steps) * Math.sqrt(east * east + north * north);
  }
  return sum / (6 * steps);
}

/** How many steps of Simpson's rule a rise of `height` needs. */
export function stepsOver(surface: Surface, height: number): number {
  return Math.max(1, Math.ceil(Math.abs(height) / surface.longestStep));
}

/** The weights 1, 4, 2, 4, …, 4, 1 of the places 0 to `2 * steps`. They sum to `6 * steps`. */
export function simpsonWeight(place: number, steps: number): number {
  if (place % 2 === 1) return 4;
  return place === 0 || place === 2 * steps ? 1 : 2;
}

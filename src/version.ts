/** The version of this library. A test holds it equal to that in package.json. */
export const VERSION: string = '0.2.0';

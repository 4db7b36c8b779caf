/** The function that the report's messages name. */
export const WHERE = 'ensembleReport';

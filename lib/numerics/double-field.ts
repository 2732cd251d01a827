/**
 * The first value of a class field that a hot loop fills with doubles. It means nothing, except that it is not a whole
 * number. V8 lays a field out by its first value: after 0 it changes the layout at the first fraction, and discards
 * the code compiled so far; after `undefined` it allocates a new number at every write.
 */
export const UNSET_DOUBLE: number = 0.5;

/** A request whose members `K` may be left out, but are not null. */
export type NotNull<T, K extends keyof T> = Omit<T, K> & { [P in K]?: NonNullable<T[P]> };

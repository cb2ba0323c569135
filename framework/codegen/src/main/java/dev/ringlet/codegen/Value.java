package dev.ringlet.codegen;

/** What a field, or each element of an array, holds. */
sealed interface Value permits Primitive, Enumeration, Struct {
    TypeName type();

    int size();

    default int alignment() {
        return size();
    }
}

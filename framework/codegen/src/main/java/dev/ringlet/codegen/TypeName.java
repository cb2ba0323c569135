package dev.ringlet.codegen;

/** The name of a class: its package, which may be empty, and the rest, such as {@code Outer.Inner}. */
record TypeName(String packageName, String inPackage) {
    String simple() {
        return inPackage.substring(inPackage.lastIndexOf('.') + 1);
    }

    String qualified() {
        return packageName.isEmpty() ? inPackage : packageName + "." + inPackage;
    }

    /** The name as code in package {@code from} writes it. */
    String seenFrom(String from) {
        return from.equals(packageName) ? inPackage : qualified();
    }

    /** A top-level class of the same package. */
    TypeName sibling(String name) {
        return new TypeName(packageName, name);
    }
}

package dev.ringlet.codegen;

/** A mistake in a user's record, worded as its cause and its remedy. */
final class Mistake extends Exception {
    Mistake(String cause, String remedy) {
        super(cause + "; " + remedy);
    }
}

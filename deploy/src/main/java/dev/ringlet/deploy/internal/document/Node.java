package dev.ringlet.deploy.internal.document;

import java.nio.file.Path;
import java.util.List;

/** A part of a deployment. Values have no type but text until a {@link Section} asks for one. */
public sealed interface Node {
    Place place();

    /** A single value, and the folder it starts from if it is a relative path. */
    record Scalar(Place place, String text, Path base) implements Node {}

    /** A list. */
    record Sequence(Place place, List<Node> items) implements Node {}

    /** Keys and their values as written, repeated keys included. */
    record Mapping(Place place, List<Entry> entries) implements Node {}

    /** Stands for a value whose mistake has been reported, so that nothing more is said about it. */
    record Broken(Place place) implements Node {}

    /** One key, on the line {@code place}, and its value. */
    record Entry(Place place, String key, Node value) {}
}

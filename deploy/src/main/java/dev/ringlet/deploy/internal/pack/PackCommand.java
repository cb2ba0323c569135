package dev.ringlet.deploy.internal.pack;

import picocli.CommandLine.Command;

/** {@code ringlet pack}. */
@Command(name = "pack")
public final class PackCommand {}

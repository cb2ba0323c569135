package dev.ringlet.deploy.internal.project;

import picocli.CommandLine.Command;

/** {@code ringlet new}. */
@Command(name = "new")
public final class NewCommand {}

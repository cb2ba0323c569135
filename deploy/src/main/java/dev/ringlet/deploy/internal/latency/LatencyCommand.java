package dev.ringlet.deploy.internal.latency;

import picocli.CommandLine.Command;

/** {@code ringlet latency}. */
@Command(name = "latency")
public final class LatencyCommand {}

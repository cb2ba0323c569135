package dev.ringlet.deploy.internal.doctor;

import picocli.CommandLine.Command;

/** {@code ringlet doctor}. */
@Command(name = "doctor")
public final class DoctorCommand {}

package dev.ringlet.apps.printer.machine;

import dev.ringlet.message.Message;

/** The heaters in °C, and the fan from 0 to 1. */
@Message
public record Temperature(double hotend, double hotendTarget, double bed, double bedTarget, double fan) {}

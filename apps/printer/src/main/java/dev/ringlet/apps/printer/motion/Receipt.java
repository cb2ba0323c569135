package dev.ringlet.apps.printer.motion;

import dev.ringlet.message.Max;
import dev.ringlet.message.Message;

/**
 * Says that a command has been queued, or why it cannot be, and what the commands so far have asked for.
 *
 * @param at in millimetres from the job's zero
 * @param hotend its target in °C
 * @param bed its target in °C
 * @param fault empty if the command was queued
 */
@Message
public record Receipt(
        Point at, double hotend, double bed, @Max(256) String fault) {}

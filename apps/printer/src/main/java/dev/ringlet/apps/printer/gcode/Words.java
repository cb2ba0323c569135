package dev.ringlet.apps.printer.gcode;

import org.jspecify.annotations.Nullable;

/** Looks up a command's words by letter. */
public final class Words {
    private Words() {}

    /** Whether the letter is there, with a number or without. */
    public static boolean names(CommandView command, char letter) {
        return find(command, letter) != null;
    }

    /** Whether the letter is there with a number. */
    public static boolean has(CommandView command, char letter) {
        ArgumentView word = find(command, letter);
        return word != null && word.valued();
    }

    /** The letter's number, or 0 if it has none. */
    public static double value(CommandView command, char letter) {
        ArgumentView word = find(command, letter);
        return word == null ? 0 : word.value();
    }

    private static @Nullable ArgumentView find(CommandView command, char letter) {
        for (int i = 0; i < command.wordsCount(); i++) {
            if (command.words(i).letter() == letter) {
                return command.words(i);
            }
        }
        return null;
    }
}

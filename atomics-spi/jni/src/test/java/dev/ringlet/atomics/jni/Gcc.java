package dev.ringlet.atomics.jni;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

final class Gcc {
    private Gcc() {}

    static Path build(Path source, Path folder) {
        Path library = folder.resolve("lib board.so");
        List<String> command = new ArrayList<>(List.of("gcc -Wall -Wextra -Werror -O2 -shared -fPIC".split(" ", -1)));
        command.addAll(List.of("-I../../native-affinity/src/main/c", "-o", library.toString(), source.toString()));
        try {
            Process gcc = new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = gcc.inputReader().lines().collect(Collectors.joining("\n"));
            assertThat(gcc.waitFor()).as(output).isZero();
            return library;
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}

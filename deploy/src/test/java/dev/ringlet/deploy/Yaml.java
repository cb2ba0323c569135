package dev.ringlet.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A deployment file in a test's folder, in which {@code @Sink} stands for that class of {@link Specimens}. */
public record Yaml(Path file) {
    public static Yaml in(Path folder, String text) {
        return in(folder, expand(text).getBytes(StandardCharsets.UTF_8));
    }

    static Yaml in(Path folder, byte[] bytes) {
        try {
            return new Yaml(Files.write(folder.resolve("app.yaml"), bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String expand(String text) {
        return text.replace("@", Specimens.class.getName() + ".");
    }

    Deployment load() {
        return Deployment.load(file, Map.of());
    }

    /** The mistakes, each starting with its line number. */
    List<String> mistakes(DeploymentException.Kind kind) {
        DeploymentException failure = catchThrowableOfType(DeploymentException.class, this::load);
        assertThat(failure).as("the refusal").isNotNull();
        assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind);
        assertThat(failure.mistakes()).allMatch(mistake -> mistake.startsWith(file + ":") && mistake.contains("; "));
        return failure.mistakes().stream()
                .map(mistake -> mistake.substring(file.toString().length() + 1))
                .toList();
    }
}

package dev.ringlet.perf;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the public API to {@code docs/api.txt}. Once released, a line of that file may not go or change. */
class PublicApiTest {
    private static final Set<String> IMPLIED = Set.of("equals", "hashCode", "toString", "values", "valueOf");

    @Test
    void itIsWhatTheListSays() throws IOException {
        List<String> found = ArchitectureTest.RINGLET.stream()
                .filter(type -> List.of(ArchitectureTest.API).contains(type.getPackageName()))
                .<Class<?>>map(JavaClass::reflect)
                .filter(PublicApiTest::isVisible)
                .flatMap(PublicApiTest::lines)
                .map(line -> line.replace("dev.ringlet.", "").replace("java.lang.", ""))
                .sorted()
                .toList();
        Path fresh = Files.write(Path.of("target/api.txt"), found).toAbsolutePath();
        List<String> listed = Files.readAllLines(Path.of("../docs/api.txt"));

        assertThat(found).as("programs may use these").containsAll(listed);
        assertThat(listed)
                .as("if these are meant for good, copy %s to docs/", fresh)
                .containsAll(found);
    }

    private static boolean isVisible(Class<?> type) {
        return isOpen(type.getModifiers()) && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isOpen(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static Stream<String> lines(Class<?> type) {
        String name = type.getName();
        Stream<String> itself = Stream.of(type.toGenericString()
                .replace(name, "")
                .replaceAll("\\b(abstract|static|sealed) |final (?=enum)", "")
                .strip());
        Stream<String> parents = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> parent != Object.class)
                .map(Type::getTypeName)
                .map(parent -> "is a " + parent);
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Stream::of)
                .filter(member ->
                        isOpen(member.getModifiers()) && !member.isSynthetic() && !IMPLIED.contains(member.getName()))
                .map(member -> signature(member).replace(name + ".", "").replaceAll("(public|synchronized) ", ""));
        return Stream.of(itself, parents, members).flatMap(lines -> lines).map(line -> name + ": " + line);
    }

    private static String signature(Member member) {
        if (member instanceof Method method) {
            return method.toGenericString();
        }
        return member instanceof Field field ? field.toGenericString() : ((Constructor<?>) member).toGenericString();
    }
}

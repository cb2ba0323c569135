package dev.ringlet.deploy.internal.document;

import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.scanner.Scanner;
import org.snakeyaml.engine.v2.scanner.ScannerImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.snakeyaml.engine.v2.tokens.Token;

/** YAML allows a tab after a colon, before a comment and at the end of a line, but the library refuses it there. */
final class Tabs {
    private static final Pattern SPACING = Pattern.compile("(?<=[^ \\t\\n])[ \\t]++|(?md)^[ \\t]++(?=#|$)");

    private Tabs() {}

    /** Turns such tabs into spaces. Those within a value stay, and so do those that indent, which are an error. */
    static String blankOutsideValues(String text, LoadSettings settings) {
        if (text.indexOf('\t') < 0) {
            return text;
        }
        String blanked = SPACING.matcher(text).replaceAll(run -> " ".repeat(run.end() - run.start()));
        int[] written = text.codePoints().toArray();
        int[] result = blanked.codePoints().toArray();
        try {
            Scanner scanner = new ScannerImpl(settings, new StreamReader(settings, blanked));
            while (!scanner.checkToken(Token.ID.StreamEnd)) {
                Token token = scanner.next();
                if (token.getTokenId() == Token.ID.Scalar) {
                    int start = token.getStartMark().orElseThrow().getIndex();
                    int end = token.getEndMark().orElseThrow().getIndex();
                    System.arraycopy(written, start, result, start, end - start);
                }
            }
        } catch (YamlEngineException | NumberFormatException e) {
            // The parser will meet the same fault, and explain it.
            return blanked;
        }
        return new String(result, 0, result.length);
    }
}

package dev.ringlet.mcapi.internal;

import dev.ringlet.mcapi.TopologyException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.LocatorImpl;

/** Reads the elements of a plain XML file: one without a DTD, and so without entities of its own. */
final class XmlFile extends DefaultHandler2 {
    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_DEPTH = 16;

    private final Path file;
    private final Element document = new Element("", 0, Map.of(), new ArrayList<>());
    private final Deque<Element> open = new ArrayDeque<>(List.of(document));
    private Locator locator = new LocatorImpl();

    private XmlFile(Path file) {
        this.file = file;
    }

    /** The root. */
    static Element read(Path file) {
        XmlFile xml = new XmlFile(file);
        try {
            xml.parser().parse(source(xml.bytes()), xml);
        } catch (SAXParseException e) {
            String cause = String.valueOf(e.getMessage()).replaceFirst("\\.$", "");
            throw xml.unreadable(e.getLineNumber(), "this is not XML (" + cause + ")", "mend it, and save it as UTF-8");
        } catch (SAXException | IOException e) {
            throw xml.unreadable(xml.locator.getLineNumber(), "this is not XML (" + e + ")", "save it as UTF-8");
        }
        return xml.document.children().get(0);
    }

    private byte[] bytes() {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw unreadable(
                        0, "the file is larger than " + (MAX_BYTES >> 20) + " MiB", "check that it is the topology");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw unreadable(0, "there is no such file", "check the path");
        } catch (IOException e) {
            throw unreadable(0, "the file cannot be read (" + e + ")", "check the path and its permissions");
        }
    }

    /** Editors change a file's encoding and leave its declaration, so the bytes are believed first. */
    private static InputSource source(byte[] bytes) {
        Charset charset = wideCharset(bytes);
        String text = new String(bytes, charset == null ? StandardCharsets.UTF_8 : charset);
        if (charset == null && text.indexOf('\uFFFD') >= 0) {
            return new InputSource(new ByteArrayInputStream(bytes));
        }
        // Blanks before the declaration move behind it, where they are allowed and keep the lines' numbers.
        return new InputSource(new StringReader(text.replaceFirst("^\uFEFF*(\\s*)(<\\?xml\\s[^>]*>)?", "$2$1")));
    }

    /** A file starts with a byte-order mark or an ASCII character, and either gives UTF-16 and UTF-32 away. */
    private static @Nullable Charset wideCharset(byte[] bytes) {
        for (String name : List.of("UTF-32BE", "UTF-32LE", "UTF-16BE", "UTF-16LE")) {
            Charset charset = Charset.forName(name);
            if (new String(bytes, 0, Math.min(bytes.length, 8), charset).matches("(?s)\uFEFF?[<\\s].*")) {
                return charset;
            }
        }
        return null;
    }

    private SAXParser parser() throws SAXException {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            SAXParser parser = factory.newSAXParser();
            parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
            parser.setProperty("http://xml.org/sax/properties/lexical-handler", this);
            return parser;
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("the JDK's XML parser cannot be set up", e);
        }
    }

    @Override
    public void setDocumentLocator(Locator given) {
        locator = given;
    }

    /** Comes before anything in the DTD is read or fetched. */
    @Override
    public void startDTD(String name, String publicId, String systemId) {
        throw unreadable(
                locator.getLineNumber(), "a topology takes no DTD or entities", "remove the <!DOCTYPE> declaration");
    }

    @Override
    public void startElement(String uri, String name, String qualifiedName, Attributes given) {
        if (open.size() > MAX_DEPTH) {
            throw unreadable(locator.getLineNumber(), "elements nest deeper than " + MAX_DEPTH, "close each one");
        }
        Map<String, String> attributes = new LinkedHashMap<>();
        for (int i = 0; i < given.getLength(); i++) {
            if (given.getURI(i).isEmpty()) { // The others, such as a schema's location, are for other tools.
                attributes.put(given.getLocalName(i), given.getValue(i).strip());
            }
        }
        Element element = new Element(name, locator.getLineNumber(), attributes, new ArrayList<>());
        open.getLast().children().add(element);
        open.addLast(element);
    }

    @Override
    public void endElement(String uri, String name, String qualifiedName) {
        open.removeLast();
    }

    /** Text is most likely an element that has lost its opening bracket. */
    @Override
    public void characters(char[] chars, int start, int length) {
        String text = new String(chars, start, length);
        String words = text.replace('\u00A0', ' ').stripLeading();
        if (!words.isEmpty()) {
            int line = locator.getLineNumber()
                    - (int) words.chars().filter(c -> c == '\n').count();
            throw unreadable(line, "there is text outside a tag", "remove it, or put it in <!-- -->");
        }
    }

    private TopologyException unreadable(int line, String cause, String remedy) {
        return new TopologyException(List.of(Mistakes.describe(file, line, cause, remedy)), true);
    }
}

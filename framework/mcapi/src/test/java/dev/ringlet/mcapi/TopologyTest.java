package dev.ringlet.mcapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopologyTest {
    private static final String PAIR = """
            <?xml version="1.0" encoding="utf-8"?>
            <topology>
              <link name="talk" type="FullDuplex"><send channel="ask"/><ack channel="answer"/></link>
              <channel name="ask" type="PKT" buffer="FIFO"><from endpoint="a"/><to endpoint="b"/></channel>
              <channel name="answer" type="scl" buffer="State" length="8"><from endpoint="c"/><to endpoint="d"/></channel>
              <channel name="Zoë" type="msg" buffer="state"><from endpoint="e"/><to endpoint="f"/></channel>
              <endpoint domain="1" node="1" port="1" name="a"/>
              <endpoint domain="1" node="2" port="1" name="b"/>
              <endpoint domain="1" node="2" port="2" name="c"/>
              <endpoint domain="1" node="1" port="2" name="d"/>
              <endpoint domain="1" node="2" port="3" name="e"/>
              <endpoint domain="1" node="2" port="4" name="f"/>
            </topology>
            """;

    @TempDir
    Path folder;

    private Topology load(String text) throws IOException {
        return load(text.getBytes(StandardCharsets.UTF_8));
    }

    private Topology load(byte[] bytes) throws IOException {
        return Topology.load(Files.write(folder.resolve("t.xml"), bytes));
    }

    private TopologyException refusal(String text) {
        return catchThrowableOfType(TopologyException.class, () -> load(text));
    }

    @Test
    void declarationsComeInAnyOrderAndCase() throws IOException {
        Topology topology = load(PAIR);
        assertThat(topology.channels())
                .extracting(channel -> channel.to().attributes())
                .containsExactly(Attributes.FIFO, Attributes.STATE.withLength(8), Attributes.STATE.withLength(4));
        assertThat(topology.links().get(0).ack().type()).isEqualTo(ChannelType.SCALAR);
        Topology first = topology.collect(1, 1);
        assertThat(first.endpoints()).extracting(Topology.Port::name).containsExactly("a", "d");
        assertThat(first.channels()).extracting(Topology.Channel::name).containsExactly("ask", "answer");
    }

    @Test
    void ordinaryVariationsReadTheSame() throws IOException {
        Topology plain = load(PAIR);
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
            assertThat(load(("\uFEFF" + PAIR.replace("\n", "\r\n")).getBytes(charset)))
                    .isEqualTo(plain);
            assertThat(load(("\n " + PAIR).getBytes(charset))).isEqualTo(plain);
        }
        assertThat(load(PAIR.replace("utf-8", "windows-1252").getBytes("windows-1252")))
                .isEqualTo(plain);
        assertThat(load(PAIR.replace("=\"a\"", " = ' a '").replace("port=\"1\"", "port=\"01 \"")))
                .isEqualTo(plain);
        assertThat(load(PAIR.replace("<topology>", "<topology xmlns='urn:t' xmlns:x='urn:x' x:note='n'><!-- c -->")))
                .isEqualTo(plain);
    }

    @Test
    void aCodePageNeedsDeclaringOnlyIfANameDependsOnIt() throws IOException {
        Topology plain = load(PAIR);
        String russian = PAIR.replace("Zoë", "Печь");

        assertThat(load(PAIR.replace("<topology>", "<topology><!-- à côté -->").getBytes("windows-1252")))
                .isEqualTo(plain);
        assertThat(load(russian.replace("utf-8", "windows-1251").getBytes("windows-1251")))
                .isEqualTo(load(russian));
        assertThatThrownBy(() -> load(russian.getBytes("windows-1251")))
                .hasMessageContaining(":6: this line is not UTF-8 text");
    }

    @Test
    void textFromAWebPageReadsTheSame() throws IOException {
        assertThat(load("```xml\n" + PAIR.replace(' ', '\u00A0') + "```")).isEqualTo(load(PAIR));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            type="PKT"        | type="packet"     | 4: 'packet' is not a type; use msg, pkt or scl
            buffer="FIFO"     | bufer="FIFO"      | 4: <channel> takes no attribute 'bufer'; use name, type, buffer or length
            length="8"        | length="0"        | 5: '0' is not a length; use a number from 1 to 4096
            port="4"          | port="-4"         | 12: '-4' is not a port; use a number from 0 to 2147483647
            port="4"          | port="3"          | 12: address 1:2:3 is taken on line 11; use another port
            port="4"          | ``                | 12: <endpoint> has no port; add port="..."
            name="Zoë"        | name="ask"        | 6: channel 'ask' is declared on line 4; rename one
            endpoint="b"      | endpoint="B"      | 4: there is no endpoint 'B'; declare it, or mend its spelling
            <to endpoint="f"/>| ``                | 6: the channel has 0 <to> elements; give it one <to endpoint="..."/>
            endpoint="e"      | endpoint="a"      | 6: 'a' is an end of the channel on line 4 too; only msg
            channel="answer"  | channel="Zoë"     | 3: 'Zoë' does not lead back along 'ask'; name a second channel
            type="FullDuplex" | type="half"       | 3: 'half' is not a type; use fullduplex
            </topology>       | <node/></topology>| 13: <topology> takes no element 'node'; use endpoint, channel or link
            """)
    void oneSlipMakesOneReport(String right, String wrong, String report) {
        TopologyException refusal = refusal(PAIR.replace(right, wrong));
        assertThat(refusal.mistakes()).singleElement().asString().startsWith(folder.resolve("t.xml") + ":" + report);
        assertThat(refusal.isUnreadable()).isFalse();
    }

    @Test
    void everyMistakeIsListedByLine() {
        assertThat(refusal(PAIR.replace("domain=\"1\" node=\"1\"", "node=\"1\"").replace("msg", "x"))
                        .mistakes())
                .extracting(mistake -> mistake.replaceAll(".*t.xml:(\\d+):.*", "$1"))
                .containsExactly("6", "7", "10");
    }

    @Test
    void whatIsNotPlainXmlIsUnreadable() throws IOException {
        Path other = Files.writeString(folder.resolve("other.dtd"), "<!ENTITY e 'entity'>");
        Map<String, String> refused = Map.of(
                "<!DOCTYPE topology SYSTEM '" + other.toUri() + "'><topology name='&e;'/>",
                ":1: a topology takes no DTD",
                "\n<!DOCTYPE topology [<!ENTITY e SYSTEM '" + other.toUri() + "'>]><topology>&e;</topology>",
                ":2: a topology takes no DTD",
                "",
                ":1: this is not XML",
                "<topology>\n<endpoint>\n</topology>",
                ":3: this is not XML",
                PAIR.replace("<endpoint domain=\"1\" node=\"2\" port=\"2\"", "endpoint"),
                ":9: there is text outside a tag",
                "<a>".repeat(100),
                "nest deeper than 16",
                " ".repeat(5 << 20),
                "larger than 4 MiB");
        refused.forEach((text, cause) -> {
            assertThat(refusal(text)).hasMessageContaining(cause);
            assertThat(refusal(text).isUnreadable()).isTrue();
        });
        assertThatThrownBy(() -> Topology.load(folder.resolve("absent"))).hasMessageContaining("no such file");
    }

    @Test
    void nodesConnectTalkAndDisconnect() throws Exception {
        Topology topology = load(PAIR);
        Duration wait = Duration.ofMinutes(1);
        try (Mcapi mcapi = Mcapi.open(folder.resolve("mcapi"), topology.limits());
                Node first = mcapi.initialize(1, 1);
                Node second = mcapi.initialize(1, 2)) {
            assertThatThrownBy(() -> topology.connect(first, Duration.ofMillis(5)))
                    .hasMessageContaining("there is no endpoint 1:2:1");
            CompletableFuture<Connections> later = CompletableFuture.supplyAsync(() -> topology.connect(second, wait));
            Connections one = topology.connect(first, wait);
            Connections two = later.get();
            two.scalarSender("answer").send(42, wait);
            two.disconnect();
            assertThat(one.scalarReceiver("answer").receive(wait)).isEqualTo(Status.SUCCESS);
            assertThat(one.scalarReceiver("answer").value()).isEqualTo(42);
            assertThat(one.destination("ask").exists()).isFalse();
            assertThatThrownBy(() -> one.packetReceiver("ask"))
                    .hasMessageContaining("no incoming packet channel 'ask'");
        }
    }
}

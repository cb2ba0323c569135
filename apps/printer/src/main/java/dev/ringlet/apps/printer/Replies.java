package dev.ringlet.apps.printer;

import dev.ringlet.actor.Setup;
import dev.ringlet.apps.printer.machine.TemperatureView;
import dev.ringlet.apps.printer.motion.PointView;
import dev.ringlet.apps.printer.motion.ReceiptView;
import dev.ringlet.message.Max;
import dev.ringlet.message.Message;
import dev.ringlet.netty.Link;
import dev.ringlet.transport.EventWriter;

/** Words what the printer says to a host, as Marlin does. Each call sends one message, of one or more lines. */
final class Replies {
    private static final int LONGEST = 1024;

    /** A text frame. */
    @Message(plural = "Speeches")
    record Speech(Link link, @Max(LONGEST) String data) {}

    final EventWriter<SpeechWriter> port;

    private final StringBuilder text = new StringBuilder(LONGEST);

    Replies(Setup setup) {
        port = setup.writeEvents("replies", Speeches.TYPE);
    }

    void greeting(long to) {
        text.append("start");
        send(to);
    }

    void ok(long to) {
        text.append("ok");
        send(to);
    }

    /** A command that is refused has its {@code ok} too, or the host would wait for ever. */
    void error(long to, CharSequence cause) {
        text.append("Error:").append(cause).append('\n');
        ok(to);
    }

    void resend(long to, String cause, long lastLine) {
        text.append("Error:").append(cause).append(", Last Line: ").append(lastLine);
        text.append("\nResend: ").append(lastLine + 1).append('\n');
        ok(to);
    }

    void temperatures(long to, TemperatureView now, ReceiptView asked) {
        hundredths("ok T:", now.hotend());
        hundredths(" /", asked.hotend());
        hundredths(" B:", now.bed());
        hundredths(" /", asked.bed());
        send(to);
    }

    void position(long to, PointView at) {
        hundredths("X:", at.x());
        hundredths(" Y:", at.y());
        hundredths(" Z:", at.z());
        hundredths(" E:", at.e());
        text.append('\n');
        ok(to);
    }

    void firmware(long to) {
        text.append("FIRMWARE_NAME:Ringlet PROTOCOL_VERSION:1.0 MACHINE_TYPE:Simulator EXTRUDER_COUNT:1\n");
        text.append("Cap:EMERGENCY_PARSER:1\nCap:ARCS:1\n");
        ok(to);
    }

    void hangUp(long to) {
        port.claim().link().connection(to).event(Link.Event.CLOSED);
        port.commit();
    }

    private void hundredths(String label, double value) {
        long scaled = Math.round(Math.abs(value) * 100);
        text.append(label).append(value < 0 && scaled != 0 ? "-" : "").append(scaled / 100);
        text.append(scaled % 100 < 10 ? ".0" : ".").append(scaled % 100);
    }

    private void send(long to) {
        port.claim().data(text).link().connection(to);
        port.commit();
        text.setLength(0);
    }
}

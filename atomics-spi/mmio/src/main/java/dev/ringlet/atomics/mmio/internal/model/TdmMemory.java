package dev.ringlet.atomics.mmio.internal.model;

/** Memory that the cores take turns at. An access must be there when its core's slot begins, and ends with the slot. */
public class TdmMemory extends Circuit {
    final int[] words;

    private final int slotCycles;
    private int turn;
    private int spent;
    private long serving;

    public TdmMemory(int cores, int words, int slotCycles) {
        super(cores);
        this.words = new int[words];
        this.slotCycles = slotCycles;
    }

    @Override
    protected long step() {
        return stepSlot(busy());
    }

    final long stepSlot(long cores) {
        if (spent == 0) {
            serving = cores & bit(turn);
        }
        if (++spent < slotCycles) {
            return 0;
        }
        if (serving != 0) {
            serve(ports[turn]);
        }
        spent = 0;
        turn = (turn + 1) % cores();
        return serving;
    }

    void serve(Port port) {
        if (port.writes) {
            words[port.word(words.length)] = port.data;
        } else {
            port.data = words[port.word(words.length)];
        }
    }
}

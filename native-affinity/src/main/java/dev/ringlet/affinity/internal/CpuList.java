package dev.ringlet.affinity.internal;

import java.util.BitSet;
import java.util.StringTokenizer;

/** The kernel's notation for a set of CPUs, such as {@code 0-1,4}. */
public final class CpuList {
    private CpuList() {}

    /** Text that is not a list, such as the {@code (null)} of some kernels, gives the empty set. */
    public static BitSet parse(String list) {
        BitSet cpus = new BitSet();
        try {
            for (StringTokenizer ranges = new StringTokenizer(list, ","); ranges.hasMoreTokens(); ) {
                String range = ranges.nextToken();
                int dash = range.indexOf('-');
                int first = Integer.parseInt(dash < 0 ? range : range.substring(0, dash));
                int last = Integer.parseInt(range.substring(dash + 1));
                cpus.set(first, last + 1);
            }
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            cpus.clear();
        }
        return cpus;
    }

    public static String format(BitSet cpus) {
        StringBuilder list = new StringBuilder();
        int first = cpus.nextSetBit(0);
        while (first >= 0) {
            int last = cpus.nextClearBit(first) - 1;
            list.append(list.isEmpty() ? "" : ",").append(first);
            if (last > first) {
                list.append('-').append(last);
            }
            first = cpus.nextSetBit(last + 1);
        }
        return list.toString();
    }
}

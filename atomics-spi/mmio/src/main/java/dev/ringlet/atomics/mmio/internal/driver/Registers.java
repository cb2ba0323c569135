package dev.ringlet.atomics.mmio.internal.driver;

/** What the drivers and the devices agree on. Addresses are in bytes, within one core's window. */
public final class Registers {
    /** How far apart the cores' windows are in a device file. */
    public static final int WINDOW = 0x1_0000;

    /** The locks of a Hardlock or an asynchronous lock, and the entries of a CAM or a locking unit. */
    public static final int LOCKS = 32;

    /** The words of a CAS unit or a transactional memory. */
    public static final int WORDS = 512;

    /** Write {@code id << 1}, with {@link #ACQUIRE} or without. The global lock is a Hardlock whose only id is 0. */
    public static final int HARDLOCK = 0;

    public static final int ACQUIRE = 1;

    /** Write a key, then read its entry. */
    public static final int CAM_LOOKUP = 4;

    /** Write anything, to free the entry that was looked up last. */
    public static final int CAM_CLEAR = 8;

    public static final int CAM_FOUND = 1 << 31;
    public static final int CAM_FULL = -1;

    public static final int JLU_ACQUIRE = 0;
    public static final int JLU_RELEASE = 4;
    public static final int JLU_STATUS = 0;
    public static final int JLU_WAITING = 1;
    public static final int JLU_FULL = 2;

    public static final int CAS_EXPECTED = 0;
    public static final int CAS_NEW = 4;

    /** Read it to commit. */
    public static final int RTTM_COMMIT = 0xFFFC;

    public static final int RTTM_COMMITTED = 0;
    public static final int RTTM_FAILED = -1;

    /** The words that one core's transaction may touch. */
    public static final int RTTM_ENTRIES = 16;

    private Registers() {}
}

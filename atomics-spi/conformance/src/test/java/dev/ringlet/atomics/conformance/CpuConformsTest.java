package dev.ringlet.atomics.conformance;

class CpuConformsTest extends ConformanceKit {
    @Override
    protected String provider() {
        return "cpu";
    }
}

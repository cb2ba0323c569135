package dev.ringlet.deploy.internal.device;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "device")
public final class DeviceCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        throw new UnsupportedOperationException();
    }
}

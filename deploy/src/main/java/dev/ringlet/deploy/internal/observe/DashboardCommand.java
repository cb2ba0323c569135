package dev.ringlet.deploy.internal.observe;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "dashboard")
public final class DashboardCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        throw new UnsupportedOperationException();
    }
}

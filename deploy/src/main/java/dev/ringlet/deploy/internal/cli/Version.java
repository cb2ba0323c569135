package dev.ringlet.deploy.internal.cli;

import java.io.IOException;
import picocli.CommandLine.IVersionProvider;

/** {@code ringlet --version}. */
final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
        return new String[] {"ringlet " + Resources.version(), "Java ${java.version}, ${os.name} ${os.arch}"};
    }
}

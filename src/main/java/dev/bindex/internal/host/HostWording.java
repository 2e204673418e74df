package dev.bindex.internal.host;

import dev.bindex.internal.wording.ArgumentWording;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Words a message for one host. Text that the hosts share with the command line names flags, and those change too. */
final class HostWording implements UnaryOperator<String> {
    private static final Pattern FLAG = Pattern.compile("(?<![^\\s(])--([a-z]+(?:-[a-z]+)*)");

    private final String functionPrefix;

    HostWording(String functionPrefix) {
        this.functionPrefix = functionPrefix;
    }

    String function(String name) {
        return functionPrefix + name;
    }

    @Override
    public String apply(String message) {
        return FLAG.matcher(new ArgumentWording(functionPrefix).apply(message)).replaceAll(flag -> {
            String name = flag.group(1).replace('-', '_');
            return Setters.OF_FIT.contains(name) ? "`" + name + "`" : flag.group();
        });
    }
}

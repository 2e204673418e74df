package dev.bindex.internal.output;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.io.PrintWriter;

/** Prints records, maps and lists as JSON with snake_case names. */
public final class Json {
    private Json() {}

    public static void print(PrintWriter out, Object value) throws IOException {
        out.println(new ObjectMapper()
                .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .writerWithDefaultPrettyPrinter()
                .writeValueAsString(value));
    }
}

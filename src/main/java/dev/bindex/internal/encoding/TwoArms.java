package dev.bindex.internal.encoding;

import dev.bindex.model.BadInputException;

/** Guards the public methods that speak of a treated arm and a control. */
public final class TwoArms {
    private TwoArms() {}

    /** Throws {@link BadInputException} unless there are two arms. Both methods are named as a caller writes them. */
    public static void require(int arms, String method, String instead) {
        if (arms != 2) {
            throw new BadInputException(method + " is for two arms, and there are " + arms + ". Use " + instead + ".");
        }
    }
}

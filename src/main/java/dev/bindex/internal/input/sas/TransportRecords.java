package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.BinaryInput;
import java.io.IOException;

/** A transport member's records. They run on from card to card, and nothing says how many there are. */
final class TransportRecords {
    private final BinaryInput in;
    private final byte[] card = new byte[TransportMember.CARD];
    private int used = card.length;

    TransportRecords(BinaryInput in) {
        this.in = in;
    }

    /** Fills the record, or returns false at the member's end. */
    boolean next(byte[] record) throws IOException {
        if (isPadding() && isLastCard()) {
            return false;
        }
        for (int done = 0; done < record.length; ) {
            if (used == card.length) {
                if (isLastCard()) {
                    throw in.cutShort();
                }
                in.read(card, 0, card.length);
                used = 0;
            }
            int count = Math.min(record.length - done, card.length - used);
            System.arraycopy(card, used, record, done, count);
            used += count;
            done += count;
        }
        return true;
    }

    /** Moves to the member's end. */
    void skip() throws IOException {
        while (!isLastCard()) {
            in.skip(card.length);
        }
    }

    /** Blanks fill the last card, and may be as long as several records. */
    private boolean isPadding() {
        for (int i = used; i < card.length; i++) {
            if (card[i] != ' ') {
                return false;
            }
        }
        return true;
    }

    private boolean isLastCard() throws IOException {
        return in.atEnd() || in.startsWith(TransportMember.START);
    }
}

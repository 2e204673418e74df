package dev.bindex.internal.family;

/** The three things that every family states of itself. */
abstract class DescribedFamily implements OutcomeFamily {
    private final OutcomeKind kind;
    private final Link link;
    private final FamilyWords words;

    DescribedFamily(OutcomeKind kind, Link link, FamilyWords words) {
        this.kind = kind;
        this.link = link;
        this.words = words;
    }

    @Override
    public final OutcomeKind kind() {
        return kind;
    }

    @Override
    public final Link link() {
        return link;
    }

    @Override
    public final FamilyWords words() {
        return words;
    }
}

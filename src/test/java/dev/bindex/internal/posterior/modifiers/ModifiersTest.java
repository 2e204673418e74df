package dev.bindex.internal.posterior.modifiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.draws.MadeUpFit;
import dev.bindex.internal.posterior.modifiers.Modifiers.Group;
import dev.bindex.internal.posterior.modifiers.Modifiers.Influence;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModifiersTest {
    private static final int SIZE = 300;
    private static final Extensions SEVERAL = new Extensions(3, 1, true, false, List.of("age"));

    private final Table table = table();
    private final EncodedTrial encoded =
            Columns.of("y", "a").index("age", "stage").encode(table);
    private final MadeUpFit fit = new MadeUpFit(encoded.trial(), Family.BINOMIAL, SEVERAL, 1, 40);
    private final Modifiers modifiers =
            new Modifiers(fit.sample(), fit.model().scaling(), encoded.encoding(), encoded.trial());

    private static Table table() {
        Random random = new Random(1);
        return Table.builder()
                .numbers("y", random.ints(SIZE, 0, 2).asDoubleStream().toArray())
                .numbers("a", random.ints(SIZE, 0, 2).asDoubleStream().toArray())
                .numbers("age", random.doubles(SIZE, 30, 90).toArray())
                .text(
                        "stage",
                        random.ints(SIZE, 0, 3)
                                .mapToObj(List.of("early", "late", "middle")::get)
                                .toArray(String[]::new))
                .build();
    }

    @Test
    void influenceIsTheSpreadOfTheEffectAsAllOfAColumnsLevelsVary() {
        double[] shares = IntStream.range(1, 3)
                .mapToDouble(j -> fit.model().scaling().index().get(j).centre())
                .toArray();
        double[] sizes = fit.all().stream()
                .mapToDouble(draw -> Math.sqrt(Arrays.stream(table.numbers("age"))
                        .map(age -> {
                            double early = fit.contrast(draw, age, 0, 0);
                            double late = fit.contrast(draw, age, 1, 0) - early;
                            double middle = fit.contrast(draw, age, 0, 1) - early;
                            return shares[0] * late * late
                                    + shares[1] * middle * middle
                                    - Math.pow(shares[0] * late + shares[1] * middle, 2);
                        })
                        .average()
                        .orElseThrow()))
                .toArray();
        double margin = 3
                * Math.sqrt(Moments.variance(fit.all().stream()
                        .mapToDouble(draw -> draw[fit.layout().averageEffect().start()])
                        .toArray()));

        assertThat(modifiers.influences()).extracting(Influence::name).containsExactlyInAnyOrder("age", "stage");
        assertThat(named("stage").size().mean()).isCloseTo(Moments.mean(sizes), withinPercentage(6));
        assertThat(modifiers.margin()).isCloseTo(margin, within(1e-12));
        assertThat(named("stage").probability())
                .isCloseTo(Arrays.stream(sizes).filter(size -> size > margin).count() / 40.0, within(0.11));
    }

    @Test
    void aGroupsEffectIsItsPatientsAverageInEachDraw() {
        int[] late = IntStream.range(0, SIZE)
                .filter(row -> "late".equals(table.text("stage")[row]))
                .toArray();
        double[] averages = fit.all().stream()
                .mapToDouble(draw -> Arrays.stream(late)
                        .mapToDouble(row -> fit.contrast(draw, fit.indexOf(row)))
                        .average()
                        .orElseThrow())
                .toArray();

        List<Group> groups = modifiers.groups(List.of(named("stage")), 5).get(0);

        assertThat(groups).extracting(Group::label).containsExactly("early", "late", "middle");
        assertThat(groups.get(1).patients()).isEqualTo(late.length);
        assertThat(groups.get(1).effect().mean()).isCloseTo(Moments.mean(averages), within(1e-10));
        assertThat(groups.get(1).effect().lower()).isCloseTo(MadeUpFit.quantile(averages, 0.025), within(1e-10));
    }

    @Test
    void aNumberIsCutAtRoundValuesIntoEvenGroups() {
        List<Group> groups = modifiers.groups(List.of(named("age")), 5).get(0);
        double cut = Double.parseDouble(groups.get(0).label().substring("up to ".length()));

        assertThat(groups)
                .hasSize(5)
                .allSatisfy(group -> assertThat(group.patients()).isBetween(48, 72));
        assertThat(groups.get(2).label()).matches("over \\d\\d(\\.\\d)?, to \\d\\d(\\.\\d)?");
        assertThat(groups.get(0).patients())
                .isEqualTo(Arrays.stream(table.numbers("age"))
                        .filter(age -> age <= cut)
                        .count());
    }

    @Test
    void aValueThatMostPatientsShareGetsAGroupOfItsOwn() {
        assertThat(labels(IntStream.range(0, 100)
                        .mapToDouble(i -> Math.max(0, i - 89))
                        .toArray()))
                .containsExactly("up to 0", "over 0");
        assertThat(labels(IntStream.range(0, 100)
                        .mapToDouble(i -> Math.min(10, i))
                        .toArray()))
                .containsExactly("up to 9", "over 9");
    }

    private static List<String> labels(double[] values) {
        double[] arms =
                IntStream.range(0, values.length).mapToDouble(i -> i % 2).toArray();
        Encoding encoding = Encoding.identity(
                Trial.builder().outcome(arms).treated(arms).index("x", values).build());
        return Grouping.of(ListedTerm.of(encoding, List.of()).get(0), encoding, new double[][] {values}, 5)
                .labels();
    }

    private Influence named(String name) {
        return modifiers.influences().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}

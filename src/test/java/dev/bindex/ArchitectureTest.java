package dev.bindex;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.bindex");

    /** What a program that embeds the engine can reach. */
    private static final Set<JavaClass> LIBRARY = reachableFromTheApi();

    /** The JDK, and what an embedder inherits from the pom. */
    private static final Pattern INHERITED = Pattern.compile(
            "(java|jdk|com\\.sun|dev\\.bindex|dev\\.ludovic\\.netlib|org\\.netlib"
                    + "|org\\.apache\\.commons\\.(rng|numbers|statistics)|com\\.fasterxml\\.jackson|org\\.jspecify)\\..*");

    /** A flag or a command, though not the JVM's own flag for the Vector API. */
    private static final Pattern COMMAND_LINE = Pattern.compile("--(?!add-modules)[a-z][a-z-]{2,}"
            + "|bindex (demo|fit|summary|predict|draws|resume|merge|report|validate|simulate|study|bench|info)\\b");

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void norDoTheyWhenEachIsTakenWithItsSubpackages() {
        slices().matching("dev.bindex.internal.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theSamplerKnowsNothingOfTablesFilesOrSummaries() {
        noClasses()
                .that()
                .resideInAPackage("..internal.sampler..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "dev.bindex.table",
                        "..internal.encoding..",
                        "..internal.input..",
                        "..internal.store..",
                        "..internal.posterior..")
                .check(CLASSES);
    }

    @Test
    void noTwoTopLevelClassesShareAName() {
        List<String> names = CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info"))
                .toList();
        assertThat(names).isNotEmpty().doesNotHaveDuplicates();
    }

    @Test
    void onlyKernelsUseTheVectorApiAndNetlib() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.bindex.internal.kernel", "dev.bindex.internal.family")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("jdk.incubator.vector..", "dev.ludovic.netlib..", "org.netlib..")
                .check(CLASSES);
    }

    @Test
    void theLibraryNeedsNoOptionalDependency() {
        assertThat(LIBRARY).extracting(JavaClass::getPackageName).anyMatch(name -> name.contains(".sampler."));
        assertThat(dependencies(LIBRARY.stream()).filter(ArchitectureTest::isOptional))
                .isEmpty();
        assertThat(dependencies(CLASSES.stream())).as("the command line's").anyMatch(ArchitectureTest::isOptional);
    }

    /** Spark supplies Jackson, and Spark 4.0 has 2.18. */
    @Test
    void nothingCallsWhatJsonNodeGainedAfterTheOldestSpark() {
        Set<String> gained =
                Set.of("valueStream", "propertyStream", "forEachEntry", "values", "optional", "asOptional");
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getMethodCallsFromSelf().stream())
                        .filter(call -> call.getTargetOwner().getName().matches("com\\.fasterxml\\.jackson\\..*Node"))
                        .map(call -> call.getTarget().getName()))
                .contains("path")
                .doesNotContainAnyElementsOf(gained);
    }

    @Test
    void theLibraryNamesNoFlagOrCommand() {
        assertThat(LIBRARY.stream().flatMap(ArchitectureTest::commandLineWords))
                .as("name a Setting instead")
                .isEmpty();
        assertThat(CLASSES.stream().flatMap(ArchitectureTest::commandLineWords))
                .as("the command line's")
                .contains("FlagWording: bindex resume", "Commands: --version");
    }

    @Test
    void onlyTheCommandLinePrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.bindex.internal.cli")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(CLASSES);
    }

    @Test
    void publicSignaturesNameNoInternalType() {
        List<String> signatures = CLASSES.stream()
                .filter(type -> !type.getPackageName().contains(".internal"))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(ArchitectureTest::publicSignatures)
                .toList();
        assertThat(signatures).isNotEmpty().noneMatch(signature -> signature.contains("dev.bindex.internal"));
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
                .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
    }

    private static Stream<String> publicSignatures(JavaClass type) {
        Class<?> loaded = type.reflect();
        return Stream.of(
                        Stream.of(loaded.getMethods()).map(Method::toGenericString),
                        Stream.of(loaded.getConstructors()).map(Constructor::toGenericString),
                        Stream.of(loaded.getFields()).map(Field::toGenericString),
                        Stream.of(loaded.getGenericInterfaces()).map(Type::getTypeName))
                .flatMap(names -> names);
    }

    private static Set<JavaClass> reachableFromTheApi() {
        Set<JavaClass> reached = new HashSet<>();
        List<JavaClass> next = CLASSES.stream()
                .filter(type -> !type.getPackageName().contains(".internal"))
                .toList();
        while (reached.addAll(next)) {
            next = dependencies(next.stream())
                    .map(use -> use.getTargetClass().getBaseComponentType())
                    .filter(type -> CLASSES.contain(type.getName()) && !reached.contains(type))
                    .distinct()
                    .toList();
        }
        return reached;
    }

    private static Stream<Dependency> dependencies(Stream<JavaClass> types) {
        return types.flatMap(type -> type.getDirectDependenciesFromSelf().stream());
    }

    private static boolean isOptional(Dependency use) {
        JavaClass target = use.getTargetClass().getBaseComponentType();
        return !target.isPrimitive() && !INHERITED.matcher(target.getName()).matches();
    }

    /** Searches the class file, which holds the strings of the source and none of its comments. */
    private static Stream<String> commandLineWords(JavaClass type) {
        try (InputStream in = type.getSource().orElseThrow().getUri().toURL().openStream()) {
            return COMMAND_LINE
                    .matcher(new String(in.readAllBytes(), ISO_8859_1))
                    .results()
                    .map(found -> type.getSimpleName() + ": " + found.group());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.permutation.work.Progress;
import io.binrank.internal.permutation.work.ThreadWorkers;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.internal.report.Caller;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SplitTask;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.filter.ColumnCensus;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.source.listing.InputWatch;
import io.binrank.internal.spark.SparkRunner;
import io.binrank.internal.spark.TableVersions;
import io.binrank.permutation.Workers;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Where a run computes and reads: this JVM's threads or a Spark session, and the file systems. Spark is started when there first is work for it, and stopped if it was started here. */
@Internal
public final class ExecutionContext implements Workers, AutoCloseable {
    /** The setting that names the time zone of a run. */
    public static final String TIME_ZONE = "spark.sql.session.timeZone";

    /** Without a master, this JVM's threads are the cores that Spark would use. Past this work its start costs little. */
    private static final double WORTH_SPARK = 1e11;

    /** A reader of Parquet holds the wanted columns of one row group. */
    private static final long BYTES_OF_A_READER = 200 << 20;

    /** The setting that says how large a split of a file may be, for Spark's own readers too. */
    private static final String SPLIT_SETTING = "spark.sql.files.maxPartitionBytes";

    private static final long SMALLEST_SPLIT = 4L << 20;
    private static final long LARGEST_SPLIT_OF_SPARK = 128L << 20;
    private static final String HADOOP_PREFIX = "spark.hadoop.";

    private final @Nullable String master;
    private final Map<String, String> settings;
    private final Progress progress;
    private final Vocabulary vocabulary;
    private final Consumer<Message> notes;
    private final List<Message> noted = Collections.synchronizedList(new ArrayList<>());
    private Supplier<List<Message>> runWarnings = List::of;
    private Supplier<List<Message>> sampleWarnings = List::of;
    private List<Message> rowWarnings = List.of();
    private List<String> preparation = List.of();
    private @Nullable SparkRunner spark;
    private @Nullable Configuration hadoop;
    private @Nullable InputWatch watch;
    private boolean ownsSession;
    private boolean succeeded;
    private final TableVersions tables;
    private final List<List<InputFile>> inputsRead = new ArrayList<>();

    /**
     * A context that has started nothing yet.
     *
     * @param master null to use the submitter's, or else local Spark
     * @param vocabulary words the notes and the report for the caller
     * @param notes takes sentences for standard error
     */
    public ExecutionContext(
            @Nullable String master,
            Map<String, String> settings,
            Progress progress,
            Vocabulary vocabulary,
            Consumer<String> notes) {
        this.master =
                master != null ? master : settings.getOrDefault("spark.master", System.getProperty("spark.master"));
        this.settings = settings;
        this.progress = progress;
        this.vocabulary = vocabulary;
        this.notes = note -> {
            if (!noted.contains(note)) {
                noted.add(note);
                notes.accept(note.in(vocabulary));
            }
        };
        tables = new TableVersions(this.notes);
    }

    /** A context that does all its work in a session of the caller's, and leaves it running. */
    public static ExecutionContext ofSession(SparkSession spark, Vocabulary vocabulary) {
        ExecutionContext context =
                new ExecutionContext(spark.sparkContext().master(), Map.of(), Progress.SILENT, vocabulary, note -> {});
        context.spark = new SparkRunner(spark, Progress.SILENT);
        context.hadoop = spark.sessionState().newHadoopConf();
        return context;
    }

    /** Starts Spark if this is a driver that YARN has started, since YARN fails one that does not soon do so. */
    public void register() {
        if (Submission.isYarnDriver()) {
            spark();
        }
    }

    /** Says that the run has done its work. Otherwise the cluster manager is told that it failed. */
    public void succeeded() {
        succeeded = true;
    }

    /** The versions of the Delta Lake and Iceberg tables that are read. */
    public TableVersions tables() {
        return tables;
    }

    /** Whether the user named a master. All scans and permutations then run on its executors. */
    boolean hasMaster() {
        return master != null;
    }

    /** The caller of a command, with the notes so far. */
    public Caller caller(String command) {
        return new Caller(
                command,
                vocabulary,
                List.copyOf(noted),
                Lists.concat(Lists.concat(runWarnings.get(), sampleWarnings.get()), rowWarnings),
                preparation);
    }

    /** Adds warnings on the run as a whole to its notices. They are asked for once the input has been read. */
    public void warnOf(Supplier<List<Message>> warnings) {
        runWarnings = warnings;
    }

    /** Sets the warnings that rest on a sample of the input. They are asked for after the scan, which a sample beforehand would make slower to compile. */
    void warnOfSample(Supplier<List<Message>> warnings) {
        sampleWarnings = warnings;
    }

    /** Sets the warnings that the scan gave on the rows, and that belong to no analysis. */
    public void warnOfRows(List<Message> warnings) {
        rowWarnings = warnings;
    }

    /** Keeps the sentences on what was done to the records, for the report. */
    void prepared(List<String> sentences) {
        preparation = sentences;
    }

    public Consumer<Message> notes() {
        return notes;
    }

    /** The files that paths stand for. They are remembered for the record of the run. */
    FileListing listFiles(List<String> paths) {
        FileListing listing = watch().list(paths);
        if (!listing.files().isEmpty()) {
            inputsRead.add(listing.files());
        }
        return listing;
    }

    public InputWatch watch() {
        if (watch == null) {
            watch = new InputWatch(hadoop(), notes);
        }
        return watch;
    }

    /** The result of a reading that saw one version of each file. It is started again if a log grows under it. */
    public <R> R reading(Supplier<R> reading) {
        int before = inputsRead.size();
        return watch().during(() -> {
            inputsRead.subList(before, inputsRead.size()).clear();
            return reading.get();
        });
    }

    /** Says that a {@link #reading} has its counts, so that its files may change from now on. Spark may yet read them again, to replace a lost executor's part. */
    public void counted() {
        if (spark == null) {
            watch().check();
        }
    }

    /** A setting of Spark's as the user gave it, without starting Spark. */
    Optional<String> setting(String key) {
        return Optional.ofNullable(
                spark != null
                        ? spark.spark().conf().get(key, null)
                        : settings.getOrDefault(key, System.getProperty(key)));
    }

    /** The zone in which instants are shown: that of Spark's session. */
    ZoneId timeZone() {
        Optional<String> name = setting(TIME_ZONE);
        try {
            return name.map(id -> ZoneId.of(id, ZoneId.SHORT_IDS)).orElseGet(ZoneId::systemDefault);
        } catch (DateTimeException e) {
            throw InputException.of(
                    "spark.sql.session.timeZone %s is not known. Give a name such as UTC or Europe/Zurich.",
                    name.orElse(""));
        }
    }

    /** As many threads as have the memory to read a split each. */
    ThreadWorkers readingThreads() {
        return new ThreadWorkers(
                (int) Math.max(
                        1, Math.min(threads().count(), Runtime.getRuntime().maxMemory() / BYTES_OF_A_READER)),
                progress);
    }

    /** The number of tasks that can run at once. */
    int parallelism() {
        return hasMaster()
                ? spark().spark().sparkContext().defaultParallelism()
                : threads().count();
    }

    /** The split size that divides some files into this many splits, unless Spark's setting asks for smaller ones. */
    long splitBytes(List<SourceTable> tables, int splits) {
        return Math.min(
                setting(SPLIT_SETTING)
                        .map(JavaUtils::byteStringAsBytes)
                        .orElse(hasMaster() || spark != null ? LARGEST_SPLIT_OF_SPARK : Long.MAX_VALUE),
                Math.max(
                        SMALLEST_SPLIT,
                        tables.stream()
                                        .mapToLong(table -> table.file().length())
                                        .sum()
                                / splits));
    }

    /** Reads splits for a census: on executors if there is a master, and otherwise on threads. */
    List<ColumnCensus.Part> readSplits(List<SplitTask> splits, ColumnCensus.Task task) {
        Configuration own = hadoop();
        return hasMaster()
                ? spark().mapFiles("Finding column types", splits, own, task::read)
                : readingThreads()
                        .map(new WorkEstimate("Finding column types", 0), splits, split -> task.read(split, own));
    }

    /** All files that were read. */
    public List<InputFile> filesRead() {
        return inputsRead.stream().flatMap(List::stream).toList();
    }

    /** The files that were read, as one list for the whole input, or one for each input of a join. */
    List<List<InputFile>> inputsRead() {
        return inputsRead;
    }

    ThreadWorkers threads() {
        return new ThreadWorkers(Runtime.getRuntime().availableProcessors(), progress);
    }

    /** The file systems' settings. Outside spark-submit, getting them does not start Spark. */
    public Configuration hadoop() {
        if (hadoop == null) {
            // A cluster manager expects a context, even from a run that has no other use for one.
            hadoop = System.getProperty("spark.master") != null
                    ? spark().spark().sparkContext().hadoopConfiguration()
                    : withSettings(submittedHadoopConfiguration(), settings);
        }
        return hadoop;
    }

    /** The file systems' settings, as far as spark-submit and Hadoop's own files give them. */
    public static Configuration submittedHadoopConfiguration() {
        return withSettings(new Configuration(), System.getProperties());
    }

    private static Configuration withSettings(Configuration hadoop, Map<?, ?> settings) {
        settings.forEach((key, value) -> {
            if (key.toString().startsWith(HADOOP_PREFIX)) {
                hadoop.set(key.toString().substring(HADOOP_PREFIX.length()), value.toString());
            }
        });
        return hadoop;
    }

    SparkRunner spark() {
        if (spark == null) {
            ownsSession = SparkSession.getDefaultSession().isEmpty();
            progress.report("Starting Spark", 0, 1);
            try {
                spark = new SparkRunner(
                        ownsSession
                                ? Submission.session(master, settings, threads().count())
                                        .getOrCreate()
                                : SparkSession.getDefaultSession().get(),
                        progress);
            } catch (Exception e) {
                if (String.valueOf(e.getMessage()).contains("Could not parse Master URL")) {
                    throw InputException.of(
                            "{master} %s is not known here. Use local[N] or spark://HOST:PORT, or start with "
                                    + "spark-submit for YARN and Kubernetes.",
                            master);
                }
                throw e;
            } finally {
                progress.report("Starting Spark", 1, 1);
            }
        }
        return spark;
    }

    @Override
    public <T, R> List<R> map(WorkEstimate work, List<T> parts, Task<T, R> task) {
        boolean onSpark = hasMaster() || (work.steps() > WORTH_SPARK && parts.size() > 1);
        return (onSpark ? spark() : threads()).map(work, parts, task);
    }

    @Override
    public void close() {
        if (spark != null && ownsSession) {
            spark.spark().sparkContext().stop(succeeded ? 0 : 1);
        } else if (spark != null) {
            spark.release();
        }
    }
}

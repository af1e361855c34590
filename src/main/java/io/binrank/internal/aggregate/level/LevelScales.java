package io.binrank.internal.aggregate.level;

import io.binrank.Internal;
import io.binrank.internal.aggregate.IntervalText;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The {@link LevelScale} of each analysis. Labels need a common order only where their records are compared. */
@Internal
public final class LevelScales implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, Map<List<String>, List<IntervalText>>> labels = new HashMap<>();
    private final Map<List<Object>, LevelScale> built = new ConcurrentHashMap<>();
    private final Set<String> pooled;

    /** The scales of these labels. All analyses of a pooled value column share one, as they must if they are to share cuts. */
    public LevelScales(Collection<IntervalText> all, Set<String> pooled) {
        this.pooled = Set.copyOf(pooled);
        all.forEach(label -> labels.computeIfAbsent(label.column(), unused -> new HashMap<>())
                .computeIfAbsent(pooled.contains(label.column()) ? List.of() : label.by(), unused -> new ArrayList<>())
                .add(label));
    }

    /** The scale of an analysis. It fails if its labels overlap. */
    public LevelScale of(String value, List<String> by) {
        return unchecked(value, by).ordered();
    }

    /** The scale of an analysis, even if its labels overlap. */
    LevelScale unchecked(String value, List<String> by) {
        List<String> key = pooled.contains(value) || !labels.containsKey(value) ? List.of() : by;
        return built.computeIfAbsent(
                List.of(value, key),
                unused -> new LevelScale(
                        value, labels.getOrDefault(value, Map.of()).getOrDefault(key, List.of())));
    }
}

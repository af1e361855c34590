package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.source.RowLocations;
import java.io.Serializable;

/**
 * A key with its amount.
 *
 * @param amount records for a cell, and rows for any other kind. As a double it is exact up to the limit of records, and
 *     cannot wrap around past it.
 * @param place where the key was first seen, as {@link RowLocations} numbers it
 */
@Internal
public record Entry(Key key, double amount, long place) implements Serializable {}

// Binds each `gram` of $size values in a row inside one of the <passages>, with its `document`.
// A passage is a first and a last position, and the number of its document. The <tokens> have a
// <value> each.
UNWIND <passages> AS passage
CALL (passage) {
  WITH passage[0] AS first, passage[1] AS last
  <tokens>
  WITH position, <value> AS value ORDER BY position
  WITH position, value WHERE value IS NOT NULL
  RETURN collect(position) AS positions, collect(value) AS values
}
// Only where a token has no value need each run be checked for a gap.
UNWIND CASE WHEN positions[-1] - positions[0] < size(positions) THEN range(0, size(values) - $size)
  ELSE [i IN range(0, size(values) - $size) WHERE positions[i + $size - 1] - positions[i] < $size]
END AS start
WITH values[start..start + $size] AS gram, passage[2] AS document

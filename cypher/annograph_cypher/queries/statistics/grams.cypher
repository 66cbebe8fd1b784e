// Binds each `gram` of $size values in a row inside one of the <passages>, with its `document`.
// A passage is a first and a last position, and the number of its document. The <tokens> have a
// <value> each, and <grams> lists the ways to read a `run` of them.
UNWIND <passages> AS passage
CALL (passage) {
  WITH passage[0] AS first, passage[1] AS last
  <tokens>
  WITH position, <value> AS value ORDER BY position
  WITH position, value WHERE value IS NOT NULL
  RETURN collect(position) AS positions, collect(value) AS values
}
UNWIND [i IN range(0, size(values) - $size) WHERE positions[i + $size - 1] - positions[i] < $size
        | values[i..i + $size]] AS run
UNWIND <grams> AS gram
RETURN gram, passage[2] AS document

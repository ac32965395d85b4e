// Package jsonvalue reads JSON without building a tree. A [Value] is a stretch
// of checked text that is taken apart on demand and knows its line, so a large
// file costs little more than its size, and every error can say where it is.
// Nothing is coerced: a null or a missing member is never a zero.
package jsonvalue

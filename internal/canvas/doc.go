// Package canvas holds a picture as a list of shapes, and writes the same
// picture as SVG or as PNG.
//
// Coordinates are pixels from the top left corner, with y running down. The
// background is white, and later shapes cover earlier ones.
package canvas

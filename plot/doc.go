// Package plot draws a tessellation as SVG or PNG. Both show the same picture:
// north is up, the scale is the same along both axes, and lines are thinner
// where cells are many.
package plot

// Package network restates the tessellations on given lines as the paths
// through a sequence of small steps, which can be counted, listed or sampled.
//
// Each line is a wire with one of three states: unborn, alive or dead. A step
// changes the states of a few wires by one of the moves that its rule allows.
// Every wire is in state 0 before its first step and after its last, and is
// open in between. The rules do not change if a line is walked backwards, so
// each may be walked either way, and the steps need not follow a time axis.
//
// Where many lines share a point, or any share one on the boundary, extra wires
// called tokens remember what has touched the point. Those lines then need not
// be open together.
package network

// Package dense counts the paths of a network with a table that has an entry
// for every pattern of the open wires: 3^width in all.
//
// Each open wire has a slot, which is a digit of the table's index. The slots
// in use are always the lowest, so the table is one stretch of memory. A step
// only adds parts of the table to other parts, in place.
//
// An entry is a whole number of any size, cut into limbs of 52 bits. Each limb
// has its own plane of 64-bit words, and planes are added as the numbers grow.
// The 12 spare bits let a pass of several steps run on one block of one plane
// while it is in the cache, and carry only at the end. The top limb may use some
// of those bits itself.
package dense

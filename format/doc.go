// Package format reads and writes tessellations, and reads study areas. A
// file's extension, in any case, picks its format:
//
//	.ttess           read, written   JSON, exact, any number of tessellations
//	.txt, .lite      read, written   the text format of the LiTe library
//	.geojson, .json  written         one feature for each cell
//	.svg, .png       written         pictures
//
// Files are written whole or not at all. Text is read as UTF-8, UTF-16 or
// UTF-32, with any line ends. docs/formats.md describes each format.
package format

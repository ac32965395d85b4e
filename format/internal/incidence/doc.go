// Package incidence finds what each segment starts and ends on, for formats
// that store only the exact ends. Floating point proposes the candidates, and
// integer arithmetic decides.
package incidence

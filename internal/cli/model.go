package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ttess/ttess/gibbs"
	"github.com/ttess/ttess/internal/spec"
)

// modelFlags states a model: a preset or a file, and changes to it.
type modelFlags struct {
	name    string
	changes spec.Spec
	terms   []string
}

func (m *modelFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&m.name, "model", "crtt", strings.Join(spec.PresetNames(), ", ")+", or a model file (`NAME|FILE.toml`)")
	flags.Var(number{&m.changes.Intensity}, "intensity", "ρ, the line length per unit area of the underlying line process")
	flags.Var(number{&m.changes.Tau}, "tau", "τ, the expected number of its lines that hit the domain")
	flags.Var(whole[int]{&m.changes.Cells}, "cells", "the mean number of cells, for which the parameters are found")
	flags.StringArrayVar(&m.terms, "term", nil, "a term of the energy, as `NAME=WEIGHT`; repeatable; one of\n"+strings.Join(gibbs.TermNames(), ", "))
	flags.Var(number{&m.changes.MinArea}, "min-area", "forbid cells smaller than this")
	flags.Var(number{&m.changes.ElongatedRatio}, "elongated-ratio", "the length-to-width ratio past which a cell is elongated (default 4)")
}

// open returns the model that the flags state.
func (m *modelFlags) open() (spec.Spec, error) {
	changes := m.changes
	if i, t, c := changes.Intensity != nil, changes.Tau != nil, changes.Cells != nil; i && t || i && c || t && c {
		return changes, usagef("give only one of --intensity, --tau and --cells")
	}
	changes.Terms = map[string]float64{}
	for _, term := range m.terms {
		name, text, ok := strings.Cut(term, "=")
		name = strings.TrimSpace(name)
		if !ok {
			return changes, usagef("--term %s needs a weight, as in --term acute=3", term)
		}
		weight, err := parseNumber(text)
		if err != nil {
			return changes, usagef("--term %s has a bad weight: %w", term, err)
		}
		if _, twice := changes.Terms[name]; twice {
			return changes, usagef("--term %s is given twice", name)
		}
		changes.Terms[name] = weight
	}
	base, err := spec.Open(m.name)
	return base.Override(changes), err
}

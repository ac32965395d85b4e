package spec

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"

	"github.com/ttess/ttess/gibbs"
)

// Describe returns s as TOML.
func (s Spec) Describe() string {
	text, _ := toml.Marshal(s) // numbers and names cannot fail
	return string(text)
}

// File returns a model file under some lines of comment. The model must have only
// built-in terms, and no density.
func File(model gibbs.Model, comments ...string) string {
	s := Spec{Intensity: &model.Intensity, Terms: map[string]float64{}}
	if model.MinArea > 0 {
		s.MinArea = &model.MinArea
	}
	for _, w := range model.Terms {
		if s.Terms[w.Term.Name()] = w.Weight; w.Term.Name() == "elongated" {
			s.ElongatedRatio = new(w.Term.(gibbs.Elongated).Ratio)
		}
	}
	for _, d := range model.Lines.Directions {
		s.Directions = append(s.Directions, Direction{d.Angle, &d.Spread, &d.Weight})
	}
	var b strings.Builder
	for _, comment := range comments {
		fmt.Fprintf(&b, "# %s\n", strings.Join(strings.FieldsFunc(strings.ToValidUTF8(comment, "?"), unicode.IsControl), " "))
	}
	fmt.Fprintf(&b, "version = %d\n%s", version, s.Describe())
	return b.String()
}

// Flags returns s as those of the command line. It must have passed [Spec.Check].
func (s Spec) Flags() string {
	var words []string
	add := func(name string, value any) { words = append(words, fmt.Sprintf("--%s %v", name, value)) }
	addIf := func(name string, value *float64) {
		if value != nil {
			add(name, *value)
		}
	}
	if s.Preset != "" {
		add("model", s.Preset)
	}
	if s.Divide != "" {
		add("divide", s.Divide)
	}
	if s.Cells != nil {
		add("cells", *s.Cells)
	}
	addIf("intensity", s.Intensity)
	addIf("tau", s.Tau)
	for _, name := range slices.Sorted(maps.Keys(s.Terms)) {
		add("term", fmt.Sprint(name, "=", s.Terms[name]))
	}
	addIf("min-area", s.MinArea)
	addIf("elongated-ratio", s.ElongatedRatio)
	for _, d := range s.Directions {
		add("direction", fmt.Sprintf("%v:%v:%v", d.Angle, *cmp.Or(d.Spread, s.Spread, new(0.0)), *cmp.Or(d.Weight, new(1.0))))
	}
	if g := s.Gradient; g != nil {
		add("gradient", fmt.Sprint(g.Ratio, ":", g.Angle))
	}
	return strings.Join(words, " ")
}

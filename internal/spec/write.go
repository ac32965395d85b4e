package spec

import (
	"fmt"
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

package gibbs_test

import (
	"testing"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/gibbs"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func empty(width, height float64) *ttess.Tessellation {
	return must(ttess.New(must(geom.Rectangle(width, height)), nil))
}

func newChain(t testing.TB, model gibbs.Model, start *ttess.Tessellation, seed uint64) *gibbs.Chain {
	t.Helper()
	chain, err := gibbs.NewChain(model, start, gibbs.Auto, seed)
	if err != nil {
		t.Fatal(err)
	}
	return chain
}

func run(t testing.TB, chain *gibbs.Chain, steps int64) {
	if err := chain.Run(t.Context(), steps); err != nil {
		t.Fatal(err)
	}
}

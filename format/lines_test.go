package format_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ttess/ttess/arrangement"
	"github.com/ttess/ttess/format"
	"github.com/ttess/ttess/geom"
)

func readLines(t *testing.T, text string) (*arrangement.Arrangement, error) {
	path := filepath.Join(t.TempDir(), "lines.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	square, _ := geom.Rectangle(1, 1)
	return format.ReadLines(path, square)
}

func TestLinesAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{
		"x1,y1,x2,y2\n0,0.1,1,0.5\n1/3,-1,0.25,1\n",
		"0, .1, 1, 5e-1\r\n\r\n1/3, −1, 1/4, +1",
		"\ufeffMy lines, 2026\n\nX1;Y1;X2;Y2;\n0;0,1;1;0,5;\n;;;\n1/3;-1;0,25;1;\n",
		"sep=;\n0;0,1;1;0,5\n1/3;-1;0,25;1\n",
		"# two lines\nax\tay\tbx\tby\n0\t0,1\t1\t0,5\n1/3\t-1\t0,25\t1\n",
		"Lines\n  0   0.1  1 0.5\n1/3  -1 0.25   1\n",
		"x,xend,y,yend\n0,1,0.1,0.5\n1/3,0.25,-1,1\n",
		"0 0,1 1 0,5\n1/3 -1 0,25 1\n",
		"\"\",\"x2\",\"y2\",\"x_1\",\"y1 (m)\",note\n\"1\",1,0.5,0,0.1,\"a; b\"\n\"2\",0.25,1,1/3,-1,\n",
		",x1,y1,x2,y2\n,0,\"0,1\",1,\"0,5\"\n,1/3,-1,\"0,25\",1\n",
		"\"x1\" \"y1\" \"x2\" \"y2\"\n\"1\" 0 0.1 1 0.5\n\"2\" 1/3 -1 0.25 1\n",
	} {
		a, err := readLines(t, text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		var got strings.Builder
		if err := format.WriteLines(&got, []geom.Line{a.Line(0), a.Line(a.Len() - 1)}); err != nil {
			t.Fatal(err)
		}
		if got.String() != "x1,y1,x2,y2\n0,1/10,1,1/2\n1/3,-1,1/4,1\n" || a.Len() != 2 {
			t.Errorf("%q was read as %q", text, got.String())
		}
	}
}

func TestBadLinesFiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "holds no lines",
		"x1,y1,x2,y2\n":                       "holds no lines",
		"x1,y1,x2,y2\n0,0,1,1\n\n2,2,3,3\n":   "row 4: the line repeats the one in row 2",
		"0,0,1,1\n0.5,0.5,1/2,1/2\n":          "row 2: the line needs two distinct",
		"title\n0,2,1,2\n":                    "row 2: the line misses the domain",
		"0,0,1,1\n#N/A,0,1,0.5\n":             "row 2: x1",
		"NaN,NaN,NaN,NaN\n0,0,1,1\n":          "row 1: x1",
		"0,1,1,1\n":                           "row 1: the line lies along a side",
		"0,O.5,1,0.5\n0,0,1,1\n":              `row 1: y1: "O.5" is not a number`,
		"0,0,1,1\n0,,1,0.5\n":                 "row 2: y1: the field is empty",
		"0,0,1,1\n0,0.5,1\n":                  "row 2: expected 4 fields",
		"x1,y1,x2,y2\n0,0,5,1,0,5\n":          "row 2: expected 4 fields",
		"0,0,1,1\n0,NaN,1,1\n":                "row 2: y1",
		"0,0,\"1,000\",1\n":                   "may be a decimal mark",
		"x1,x2,y,z\n0,0,1,1\n":                "row 1: the header needs",
		"x1,y1,x2,y2\n0,0,1,1\ntotal,1,2,3\n": "row 3: x1",
	} {
		if _, err := readLines(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "lines.csv") {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

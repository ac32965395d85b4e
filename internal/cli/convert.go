package cli

import (
	"cmp"
	"context"
	"iter"
	"os"

	"github.com/spf13/cobra"

	"github.com/ttess/ttess/format"
	"github.com/ttess/ttess/plot"
)

func convertCommand(c *console) *cobra.Command {
	var picture plot.Options
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Convert tessellations to another format, or draw them",
		Long: "Convert reads a .ttess or LiTe (.txt) file and writes it as .ttess, .txt, .geojson,\n" +
			".svg or .png. Several tessellations give numbered files, except in .ttess.",
		Example: "  ttess convert fields.ttess fields.geojson\n  ttess convert fields.ttess areas.png --colour area",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if c.json && paths[1] == "-" {
				return usagef("--json and the output - both need standard output")
			}
			docs, count, err := readCounted(cmd.Context(), paths[0])
			if err != nil {
				return err
			}
			out, err := createOutputs(c, paths[1:], format.Options{Count: count, Picture: picture})
			if err != nil {
				return err
			}
			defer out.abort()
			for doc, err := range docs {
				if err := cmp.Or(err, cmd.Context().Err()); err != nil {
					return err
				}
				if err := out.write(doc); err != nil {
					return err
				}
			}
			files, err := out.close(c)
			if err != nil || !c.json {
				return err
			}
			return c.printJSON(map[string]any{"tessellations": count, "files": files})
		},
	}
	addPictureFlags(cmd.Flags(), &picture)
	return cmd
}

// readCounted returns a file's tessellations and their number, which numbered
// outputs need in advance. It reads a long file twice rather than hold it.
func readCounted(ctx context.Context, path string) (iter.Seq2[format.Document, error], int, error) {
	info, err := os.Stat(path)
	again := path != "-" && err == nil && info.Mode().IsRegular()
	var held []format.Document
	count := 0
	for doc, err := range format.Read(path) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, 0, err
		}
		if count++; count == 1 || !again {
			held = append(held, doc)
		}
	}
	if len(held) < count {
		return format.Read(path), count, nil
	}
	return func(yield func(format.Document, error) bool) {
		for _, doc := range held {
			if !yield(doc, nil) {
				return
			}
		}
	}, count, nil
}

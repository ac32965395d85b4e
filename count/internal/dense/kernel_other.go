//go:build !amd64 || purego

package dense

func fastest() *kernels { return &portable }

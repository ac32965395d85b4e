//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// COMB runs a body over the comb with run in R11, teeth in R12 and stride in
// R13: four words at a time, and then singly. AX is the body's index. A body
// takes the move instruction and four registers of that width.
#define COMB(BODY) \
	XORQ BX, BX                   \
tooth:                            \
	MOVQ BX, AX                   \
	LEAQ -4(BX)(R11*1), CX        \
	CMPQ AX, CX                   \
	JGT  tail                     \
four:                             \
	BODY(VMOVDQU, Y0, Y1, Y2, Y3) \
	ADDQ $4, AX                   \
	CMPQ AX, CX                   \
	JLE  four                     \
tail:                             \
	ADDQ $4, CX                   \
	CMPQ AX, CX                   \
	JGE  next                     \
one:                              \
	BODY(VMOVQ, X0, X1, X2, X3)   \
	INCQ AX                       \
	CMPQ AX, CX                   \
	JLT  one                      \
next:                             \
	ADDQ R13, BX                  \
	DECQ R12                      \
	JNZ  tooth

#define CROSS(MOV, A, B, C, D) \
	MOV    (DI)(AX*8), A  \
	MOV    (R9)(AX*8), B  \
	MOV    (R10)(AX*8), C \
	VPADDQ A, B, B        \
	VPADDQ A, C, C        \
	MOV    (SI)(AX*8), A  \
	MOV    (R8)(AX*8), D  \
	VPADDQ A, D, D        \
	MOV    B, (R9)(AX*8)  \
	MOV    C, (R10)(AX*8) \
	MOV    D, (DI)(AX*8)

#define ADD(MOV, A, B, C, D) \
	MOV    (SI)(AX*8), A \
	MOV    (R8)(AX*8), B \
	VPADDQ A, B, B       \
	MOV    B, (DI)(AX*8)

// D holds the mask.
#define MOVE(MOV, A, B, C, D) \
	MOV   (SI)(AX*8), A \
	VPAND A, D, A       \
	MOV   A, (DI)(AX*8)

// D holds the bits of a limb.
#define CARRY(MOV, A, B, C, D) \
	MOV    (DI)(AX*8), A         \
	MOV    (SI)(AX*8), B         \
	VPSRLQ $const_limbBits, A, C \
	VPAND  A, D, A               \
	VPADDQ B, C, B               \
	MOV    A, (DI)(AX*8)         \
	MOV    B, (SI)(AX*8)

// A load of one word clears the rest of Y0.
#define OR(MOV, A, B, C, D) \
	MOV  (DI)(AX*8), A \
	VPOR Y0, Y4, Y4

// func crossAVX2(c comb, both, onlyL, onlyM, deadM, deadL *uint64)
TEXT ·crossAVX2(SB), NOSPLIT, $0-64
	MOVQ c_run+0(FP), R11
	MOVQ c_teeth+8(FP), R12
	MOVQ c_stride+16(FP), R13
	MOVQ both+24(FP), DI
	MOVQ onlyL+32(FP), SI
	MOVQ onlyM+40(FP), R8
	MOVQ deadM+48(FP), R9
	MOVQ deadL+56(FP), R10
	COMB(CROSS)
	VZEROUPPER
	RET

// func addAVX2(c comb, target, a, b *uint64)
TEXT ·addAVX2(SB), NOSPLIT, $0-48
	MOVQ c_run+0(FP), R11
	MOVQ c_teeth+8(FP), R12
	MOVQ c_stride+16(FP), R13
	MOVQ target+24(FP), DI
	MOVQ a+32(FP), SI
	MOVQ b+40(FP), R8
	COMB(ADD)
	VZEROUPPER
	RET

// func moveAVX2(c comb, target, source *uint64, mask uint64)
TEXT ·moveAVX2(SB), NOSPLIT, $0-48
	MOVQ         c_run+0(FP), R11
	MOVQ         c_teeth+8(FP), R12
	MOVQ         c_stride+16(FP), R13
	MOVQ         target+24(FP), DI
	MOVQ         source+32(FP), SI
	MOVQ         mask+40(FP), AX
	VMOVQ        AX, X3
	VPBROADCASTQ X3, Y3
	COMB(MOVE)
	VZEROUPPER
	RET

// func carryAVX2(c comb, low, high *uint64)
TEXT ·carryAVX2(SB), NOSPLIT, $0-40
	MOVQ     c_run+0(FP), R11
	MOVQ     c_teeth+8(FP), R12
	MOVQ     c_stride+16(FP), R13
	MOVQ     low+24(FP), DI
	MOVQ     high+32(FP), SI
	VPCMPEQQ Y3, Y3, Y3
	VPSRLQ   $const_spareBits, Y3, Y3
	COMB(CARRY)
	VZEROUPPER
	RET

// func orAVX2(c comb, words *uint64) uint64
TEXT ·orAVX2(SB), NOSPLIT, $0-40
	MOVQ         c_run+0(FP), R11
	MOVQ         c_teeth+8(FP), R12
	MOVQ         c_stride+16(FP), R13
	MOVQ         words+24(FP), DI
	VPXOR        Y4, Y4, Y4
	COMB(OR)
	VEXTRACTI128 $1, Y4, X0
	VPOR         X0, X4, X4
	VPSHUFD      $0x4e, X4, X0
	VPOR         X0, X4, X4
	VMOVQ        X4, AX
	MOVQ         AX, ret+32(FP)
	VZEROUPPER
	RET

#include "textflag.h"

// func transferAVX2(from, to, row, weights []float64, own float64)
TEXT ·transferAVX2(SB), NOSPLIT, $0-104
	MOVQ         from_base+0(FP), DI
	MOVQ         to_base+24(FP), SI
	MOVQ         row_base+48(FP), BX
	MOVQ         row_len+56(FP), CX
	MOVQ         weights_base+72(FP), DX
	VBROADCASTSD own+96(FP), Y0
	XORQ         AX, AX

loop:
	VADDPD  (DX)(AX*8), Y0, Y1
	VMULPD  (BX)(AX*8), Y1, Y1
	VMOVUPD (DI)(AX*8), Y2
	VSUBPD  Y1, Y2, Y2
	VMOVUPD Y2, (DI)(AX*8)
	VADDPD  (SI)(AX*8), Y1, Y3
	VMOVUPD Y3, (SI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JB      loop
	VZEROUPPER
	RET

// func violatedAVX2(sums *[4]float64, row []float64, labels []int32, own int32)
TEXT ·violatedAVX2(SB), NOSPLIT, $0-60
	MOVQ         sums+0(FP), DI
	MOVQ         row_base+8(FP), BX
	MOVQ         row_len+16(FP), CX
	MOVQ         labels_base+32(FP), SI
	MOVL         own+56(FP), DX
	VMOVD        DX, X0
	VPBROADCASTD X0, X0
	VXORPD       Y1, Y1, Y1
	VMOVUPD      (DI), Y2
	XORQ         AX, AX

loop:
	// A label that is the vertex's own turns into a sign bit, which flips the weight.
	VPCMPEQD  (SI)(AX*4), X0, X3
	VPMOVSXDQ X3, Y3
	VPSLLQ    $63, Y3, Y3
	VXORPD    (BX)(AX*8), Y3, Y3
	VMAXPD    Y1, Y3, Y3
	VADDPD    Y3, Y2, Y2
	ADDQ      $4, AX
	CMPQ      AX, CX
	JB        loop
	VMOVUPD   Y2, (DI)
	VZEROUPPER
	RET

// func momentsAVX2(sums *[3][4]float64, row []float64, members []int32, slopes, curvatures []float64)
TEXT ·momentsAVX2(SB), NOSPLIT, $0-104
	MOVQ    sums+0(FP), DI
	MOVQ    row_base+8(FP), BX
	MOVQ    members_base+32(FP), SI
	MOVQ    members_len+40(FP), CX
	MOVQ    slopes_base+56(FP), DX
	MOVQ    curvatures_base+80(FP), R8
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	XORQ    AX, AX

loop:
	// Four loads are no slower than the gather instruction, and on many processors much faster.
	MOVLQSX     (SI)(AX*4), R9
	MOVLQSX     4(SI)(AX*4), R10
	MOVLQSX     8(SI)(AX*4), R11
	MOVLQSX     12(SI)(AX*4), R12
	VMOVSD      (BX)(R9*8), X3
	VMOVHPD     (BX)(R10*8), X3, X3
	VMOVSD      (BX)(R11*8), X4
	VMOVHPD     (BX)(R12*8), X4, X4
	VINSERTF128 $1, X4, Y3, Y3
	VADDPD      Y3, Y0, Y0
	VMULPD      (DX)(AX*8), Y3, Y4
	VADDPD      Y4, Y1, Y1
	VMULPD      (R8)(AX*8), Y3, Y5
	VMULPD      Y3, Y5, Y5
	VADDPD      Y5, Y2, Y2
	ADDQ        $4, AX
	CMPQ        AX, CX
	JB          loop
	VMOVUPD     Y0, (DI)
	VMOVUPD     Y1, 32(DI)
	VMOVUPD     Y2, 64(DI)
	VZEROUPPER
	RET

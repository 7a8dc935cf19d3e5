#include "textflag.h"

// func combineAVX2(sum []float64, rows [][]float64, factors []float64)
TEXT ·combineAVX2(SB), NOSPLIT, $0-72
	MOVQ sum_base+0(FP), DI
	MOVQ sum_len+8(FP), CX
	MOVQ rows_len+32(FP), R8
	MOVQ factors_base+48(FP), DX
	XORQ AX, AX

block:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	MOVQ   rows_base+24(FP), SI
	XORQ   R9, R9
	TESTQ  R8, R8
	JZ     store

row:
	MOVQ         (SI), BX
	VBROADCASTSD (DX)(R9*8), Y4
	VMULPD       (BX)(AX*8), Y4, Y5
	VMULPD       32(BX)(AX*8), Y4, Y6
	VMULPD       64(BX)(AX*8), Y4, Y7
	VMULPD       96(BX)(AX*8), Y4, Y8
	VADDPD       Y5, Y0, Y0
	VADDPD       Y6, Y1, Y1
	VADDPD       Y7, Y2, Y2
	VADDPD       Y8, Y3, Y3
	ADDQ         $24, SI
	INCQ         R9
	CMPQ         R9, R8
	JB           row

store:
	VMOVUPD Y0, (DI)(AX*8)
	VMOVUPD Y1, 32(DI)(AX*8)
	VMOVUPD Y2, 64(DI)(AX*8)
	VMOVUPD Y3, 96(DI)(AX*8)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JB      block
	VZEROUPPER
	RET

// func pickAVX2(to, from []float64, labels []int32, own int32)
TEXT ·pickAVX2(SB), NOSPLIT, $0-76
	MOVQ         to_base+0(FP), DI
	MOVQ         to_len+8(FP), CX
	MOVQ         from_base+24(FP), SI
	MOVQ         labels_base+48(FP), BX
	MOVL         own+72(FP), DX
	VMOVD        DX, X0
	VPBROADCASTD X0, X0
	XORQ         AX, AX

loop:
	VPCMPEQD  (BX)(AX*4), X0, X1
	VPMOVSXDQ X1, Y1
	VMOVUPD   (DI)(AX*8), Y2
	VBLENDVPD Y1, (SI)(AX*8), Y2, Y2
	VMOVUPD   Y2, (DI)(AX*8)
	ADDQ      $4, AX
	CMPQ      AX, CX
	JB        loop
	VZEROUPPER
	RET

// COMPARE adds four bits to the mask in R10.
#define COMPARE(offset, shift) \
	VMULPD    offset(BX)(AX*8), Y0, Y1 \
	VADDPD    offset(SI)(AX*8), Y1, Y1 \
	VMULPD    offset(R8)(AX*8), Y0, Y2 \
	VADDPD    offset(DX)(AX*8), Y2, Y2 \
	VCMPPD    $0x11, Y2, Y1, Y1        \
	VMOVMSKPD Y1, R9                   \
	SHLL      $shift, R9               \
	ORL       R9, R10

// func belowAVX2(masks []uint64, a, da, b, db []float64, step float64)
TEXT ·belowAVX2(SB), NOSPLIT, $0-128
	MOVQ         masks_base+0(FP), DI
	MOVQ         a_base+24(FP), SI
	MOVQ         a_len+32(FP), CX
	MOVQ         da_base+48(FP), BX
	MOVQ         b_base+72(FP), DX
	MOVQ         db_base+96(FP), R8
	VBROADCASTSD step+120(FP), Y0
	XORQ         AX, AX

loop:
	XORL R10, R10
	COMPARE(0, 0)
	COMPARE(32, 4)
	COMPARE(64, 8)
	COMPARE(96, 12)
	MOVW R10, (DI)
	ADDQ $2, DI
	ADDQ $16, AX
	CMPQ AX, CX
	JB   loop
	VZEROUPPER
	RET

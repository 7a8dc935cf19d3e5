#include "textflag.h"

// func prefetch(table unsafe.Pointer, stride uintptr, indices []int32)
TEXT ·prefetch(SB), NOSPLIT, $0-40
	MOVQ  table+0(FP), DI
	MOVQ  stride+8(FP), DX
	MOVQ  indices_base+16(FP), SI
	MOVQ  indices_len+24(FP), CX
	TESTQ CX, CX
	JZ    done

next:
	MOVLQSX    (SI), AX
	IMULQ      DX, AX
	PREFETCHT0 (DI)(AX*1)
	ADDQ       $4, SI
	DECQ       CX
	JNZ        next

done:
	RET

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Boots Bochs: copies the rest of the disk into memory, and enters an unpacked
 * kernel by the PVH protocol. A kernel that unpacks itself takes Bochs longer
 * than all the rest of its boot. bochs.py fills in the last four numbers.
 */
#define ATA_DATA 0x1f0
#define ATA_COUNT 0x1f2
#define ATA_COMMAND 0x1f7	/* and the status, when read */
#define ATA_CONTROL 0x3f6
#define ATA_NO_INTERRUPT 0x02
#define ATA_LBA_MASTER 0xe0000000
#define ATA_READ 0x20
#define ATA_HAS_DATA 0x08

#define SECTORS_PER_READ 255

#define CODE_SEGMENT 8
#define DATA_SEGMENT 16

	.code16
	.globl _start
_start:	cli
	cld
	lgdt %cs:gdt_pointer
	mov $1, %eax		/* protected mode, with the caches on */
	mov %eax, %cr0
	ljmp $CODE_SEGMENT, $flat

	.code32
flat:	mov $DATA_SEGMENT, %eax
	mov %eax, %ds
	mov %eax, %es
	mov %eax, %ss
	mov $ATA_CONTROL, %dx
	mov $ATA_NO_INTERRUPT, %al
	out %al, %dx
	mov address, %edi
	mov $ATA_LBA_MASTER + 1, %ebx

	/* The count of sectors, and then the four bytes of the first one's number */
read:	mov $ATA_COUNT, %dx
	mov $SECTORS_PER_READ, %al
	out %al, %dx
	mov %ebx, %eax
	.rept 4
	inc %dx
	out %al, %dx
	shr $8, %eax
	.endr
	mov $ATA_COMMAND, %dx
	mov $ATA_READ, %al
	out %al, %dx
	mov $SECTORS_PER_READ, %esi
wait:	mov $ATA_COMMAND, %dx
	in %dx, %al
	test $ATA_HAS_DATA, %al
	jz wait
	mov $ATA_DATA, %dx
	mov $512 / 4, %ecx
	rep insl
	cmp end_address, %edi
	jae done
	inc %ebx
	dec %esi
	jnz wait
	jmp read

done:	mov start_info, %ebx
	jmp *entry

	.balign 8
gdt:	.quad 0, 0x00cf9b000000ffff, 0x00cf93000000ffff
gdt_pointer:
	.word gdt_pointer - gdt - 1
	.long gdt

	.org 512 - 2 - 4 * 4
address:	.long 0
end_address:	.long 0
start_info:	.long 0
entry:		.long 0
	.word 0xaa55

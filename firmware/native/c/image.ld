/* An image is its state, which starts as zeros, and then its code. Anything else could not be position-independent. */
SECTIONS {
  .state 0 (NOLOAD) : { image_start = .; KEEP(*(.state)) }
  .code : { *(.text .text.* .rodata .rodata.*) }
  .unexpected : { *(.data* .bss* .got*) }
  /DISCARD/ : { *(.ARM.* .comment) }
}
ASSERT(SIZEOF(.unexpected) == 0, "data outside the .state section")

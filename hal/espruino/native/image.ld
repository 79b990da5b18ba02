/* An image is its code, and then its state. Anything else could not be position-independent. */
SECTIONS {
  .image 0 : {
    image_start = .;
    *(.text .text.*)
    . = ALIGN(4);
    *(.state)
  }
  .unexpected : { *(.data* .bss* .rodata* .got*) }
  /DISCARD/ : { *(.ARM.* .comment) }
}
ASSERT(SIZEOF(.unexpected) == 0, "data outside the .state section")

/* The protection of a page. */
#ifndef _ASM_PGTABLE_TYPES_H
#define _ASM_PGTABLE_TYPES_H

#include <linux/const.h>
#include <linux/init.h>

#define PAGE_SHIFT	12
#define PAGE_SIZE	4096UL
#define PAGE_MASK	0xfffffffffffff000UL

typedef unsigned long pgprotval_t;

struct pgprot {
	pgprotval_t pgprot;
};

typedef struct pgprot pgprot_t;


#define __pgprot(bits) ((pgprot_t){ (bits) })
#define pgprot_val(prot) ((prot).pgprot)

/* The kernel keeps a protection as its bits. */
#define __pgprot_changed(name, prot) __pgprot(__kmod_call(pgprotval_t, name, pgprot_val(prot)))
#define pgprot_writecombine(prot) __pgprot_changed("pgprot_writecombine", prot)

#endif

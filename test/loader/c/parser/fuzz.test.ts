import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generateCode } from "../../../../src/loader/c/codegen/module.ts";
import { CompilationStopped, Diagnostics } from "../../../../src/loader/c/diagnostics.ts";
import { KEYWORDS } from "../../../../src/loader/c/parser/keywords.ts";
import { parsed } from "../../../support/parser.ts";

const PROGRAMS = [
  `typedef struct s { int a : 3 , b [ 2 ] ; union { char c [ 4 ] ; long d : 40 ; } ; struct s * next ; } t ;
   enum e { A , B = 5 } ; t x = { 1 , { [ 0 ... 1 ] = B } , . c = "ab" , . next = & x } , * p = & ( t ) { } ;
   int f ( t v , ... ) { v . d <<= p -> a ++ ; * p = v ; return sizeof v . b + ( v . a ? : p - & x ) ; }`,
  `void g ( int * p ) { } int f ( int n , char * s [ ] , int ( * h ) ( int ) ) { __label__ out ;
   int i __attribute__ ( ( cleanup ( g ) ) ) = 0 ; __auto_type r = ( { typeof ( n ) q = n ; q + 1 ; } ) ;
   for ( ; i < n && ! s [ i ] ; i ++ ) switch ( i ) { case 1 ... 3 : r += h ( i ) ; break ; default : goto out ; }
   do if ( 0 ) continue ; else r = _Generic ( r , int : - r , default : 'a' ) ; while ( r -- ) ; out : return r ; }`,
  `union u { int i ; void * p ; } ; static const int k = ( int ) 2.5 ; _Static_assert ( 1 , "x" ) ;
   long f ( int n , ... ) { __builtin_va_list l ; __builtin_va_start ( l , n ) ; union u v = ( union u ) n ;
   asm ( "" : : "r" ( n ) ) ; __builtin_add_overflow ( n , k , & n ) ;
   return __builtin_va_arg ( l , long ) + __builtin_offsetof ( union u , p ) + __builtin_clz ( v . i ) ; }`,
].map((program) => program.split(/\s+/));
const WORDS = [...new Set([...PROGRAMS.flat(), ...KEYWORDS.keys()])];

/** Whatever the parser accepts, the code generator must turn into JavaScript. */
function compiles(words: string[]) {
  const { unit, problems } = parsed(words.join(" "));
  if (problems.some((problem) => problem.includes("error"))) return false;
  const sources = { entry: "m.c", files: {} };
  try {
    new Function(generateCode([unit], { name: "m", sources }, new Diagnostics()).code);
  } catch (error) {
    if (!(error instanceof CompilationStopped)) throw error;
  }
  return true;
}

const word = fc.constantFrom(...WORDS);
const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(word, { maxLength: 2 }));

describe("the parser, on nonsense", () => {
  it.each(PROGRAMS.map((_, index) => index))("survives mutations of program %i", (index) => {
    expect(compiles(PROGRAMS[index])).toBe(true);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const words = [...PROGRAMS[index]];
      for (const [at, removed, added] of edits) words.splice(at % words.length, removed, ...added);
      compiles(words);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("survives random tokens, at file scope and in a function", () => {
    const property = fc.property(fc.array(word, { maxLength: 30, size: "max" }), (words) => {
      compiles(words);
      compiles(["int f ( int n , int * p ) {", ...words, "}"]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

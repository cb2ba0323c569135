/*
 * What the models share. Memory is sequentially consistent here; the jcstress tests cover ordering.
 *
 * A process may be killed after any store, any number of times, and starts again at its label `successor`. A kill
 * after a load, or while waiting, leaves the same memory as one after the store before. Leaving those out means that
 * a process cannot escape a wait by dying, so Spin reports every stuck state as an invalid end state.
 */
#define STORE(assignment) atomic { assignment; if :: goto successor :: skip fi }

/*
 * Asserts through a variable that starts true, so that a failure carries the property's name. With -DONLY=name the
 * other properties are let pass, to show that this one can fail.
 */
#ifdef ONLY
#define REQUIRE(property, condition) atomic { property = (condition); assert(ONLY) }
#else
#define REQUIRE(property, condition) atomic { property = (condition); assert(property) }
#endif

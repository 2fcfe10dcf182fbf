/* Marks what libchime exports. All else in it is hidden. */
#ifndef CHIME_API_H
#define CHIME_API_H

#define CHIME_API __attribute__((visibility("default")))

#endif

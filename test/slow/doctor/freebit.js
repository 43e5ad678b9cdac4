export const freebit = [
  {
    name: 'a wrong key',
    settings: { FREEBIT_OEM_KEY: 'hush-hush' },
    FAIL: { 'Freebit sign-in': ['FREEBIT_OEM_KEY'] },
  },
];

// The packages in scripts/std give these modules their types.
declare module "deno-std/*";
